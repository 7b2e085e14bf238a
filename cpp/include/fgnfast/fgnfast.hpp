// Everything in the library.
#ifndef FGNFAST_FGNFAST_HPP
#define FGNFAST_FGNFAST_HPP

#include <fgnfast/abry_veitch.hpp>
#include <fgnfast/analysis.hpp>
#include <fgnfast/analyze.hpp>
#include <fgnfast/approximation.hpp>
#include <fgnfast/autocovariance.hpp>
#include <fgnfast/beran.hpp>
#include <fgnfast/brent.hpp>
#include <fgnfast/dfa.hpp>
#include <fgnfast/estimate.hpp>
#include <fgnfast/estimator.hpp>
#include <fgnfast/execution.hpp>
#include <fgnfast/farima.hpp>
#include <fgnfast/farima_parameters.hpp>
#include <fgnfast/farima_process.hpp>
#include <fgnfast/farima_whittle.hpp>
#include <fgnfast/fbm.hpp>
#include <fgnfast/fluctuation.hpp>
#include <fgnfast/intervals.hpp>
#include <fgnfast/io/capture_reader.hpp>
#include <fgnfast/kind.hpp>
#include <fgnfast/likelihood.hpp>
#include <fgnfast/likelihood_options.hpp>
#include <fgnfast/local_whittle.hpp>
#include <fgnfast/minimum.hpp>
#include <fgnfast/mle.hpp>
#include <fgnfast/normality.hpp>
#include <fgnfast/periodogram.hpp>
#include <fgnfast/predict.hpp>
#include <fgnfast/queue.hpp>
#include <fgnfast/random.hpp>
#include <fgnfast/rolling.hpp>
#include <fgnfast/rows.hpp>
#include <fgnfast/scaling.hpp>
#include <fgnfast/spectrum.hpp>
#include <fgnfast/stream.hpp>
#include <fgnfast/stream_filter.hpp>
#include <fgnfast/synthesizer.hpp>
#include <fgnfast/version.hpp>
#include <fgnfast/whittle.hpp>
#include <fgnfast/workspace.hpp>

#endif
