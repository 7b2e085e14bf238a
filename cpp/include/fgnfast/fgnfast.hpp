// Everything in the library.
#ifndef FGNFAST_FGNFAST_HPP
#define FGNFAST_FGNFAST_HPP

#include <fgnfast/autocovariance.hpp>
#include <fgnfast/brent.hpp>
#include <fgnfast/estimate.hpp>
#include <fgnfast/execution.hpp>
#include <fgnfast/fbm.hpp>
#include <fgnfast/periodogram.hpp>
#include <fgnfast/random.hpp>
#include <fgnfast/rows.hpp>
#include <fgnfast/spectrum.hpp>
#include <fgnfast/synthesizer.hpp>
#include <fgnfast/version.hpp>
#include <fgnfast/whittle.hpp>
#include <fgnfast/workspace.hpp>

#endif
