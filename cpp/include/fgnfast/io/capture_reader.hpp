// Times and sizes of the packets in a pcap or pcapng capture, read in pieces.
//
// Only record headers are looked at, so any link type, and any mixture of them, will do.
#ifndef FGNFAST_IO_CAPTURE_READER_HPP
#define FGNFAST_IO_CAPTURE_READER_HPP

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/runtime/config.hpp>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// Throws std::invalid_argument for a damaged file.
class CaptureReader {
 public:
  struct Packets {
    std::vector<std::int64_t> nanoseconds;  // since 1970
    std::vector<std::int64_t> sizes;        // on the wire
  };

  /// Whether a file that starts with these bytes is a capture.
  static bool recognises(std::string_view start) {
    if (start.size() < 4) return false;
    const auto magic = [&](bool big) {
      return static_cast<std::uint32_t>(Bytes{start, big}.at<4>(0));
    };
    if (magic(false) != section_block) return is_pcap(magic(false)) || is_pcap(magic(true));
    // Text may start with the same four line breaks.
    return start.size() >= 12 && (Bytes{start, false}.at<4>(8) == byte_order_mark ||
                                  Bytes{start, true}.at<4>(8) == byte_order_mark);
  }

  /// Takes the file's next bytes, split anywhere, and appends the packets that they complete.
  void feed(std::string_view piece, Packets& packets) {
    while (!piece.empty()) {
      if (skipping_ > 0) {
        const std::size_t passed = std::min<std::uint64_t>(skipping_, piece.size());
        piece.remove_prefix(passed);
        skipping_ -= passed;
        position_ += passed;
        continue;
      }
      if (pending_.empty() && needed(piece) <= piece.size()) {
        piece.remove_prefix(take_record(piece, packets));
        continue;
      }
      const std::size_t missing = std::min(needed(pending_) - pending_.size(), piece.size());
      pending_.append(piece.substr(0, missing));
      piece.remove_prefix(missing);
      if (needed(pending_) > pending_.size()) continue;
      take_record(pending_, packets);
      pending_.clear();
    }
  }

  /// Whether the file's own header has been read.
  [[nodiscard]] bool started() const { return format_ != Format::unknown; }
  /// At the end of the file, the bytes of a last record that was cut short.
  [[nodiscard]] std::size_t unfinished_bytes() const {
    return pending_.size() + (skipped_length_ == 0 ? 0 : skipped_length_ - 4 - skipping_);
  }
  /// Packets that have no time are counted here, and not reported by feed.
  [[nodiscard]] std::uint64_t untimed_packets() const { return untimed_packets_; }
  [[nodiscard]] std::uint64_t untimed_bytes() const { return untimed_bytes_; }

 private:
  enum class Format { unknown, pcap, pcapng };

  static constexpr std::uint32_t section_block = 0x0A0D0D0A;
  static constexpr std::uint32_t byte_order_mark = 0x1A2B3C4D;
  static constexpr std::uint32_t pcap_micro = 0xA1B2C3D4;
  static constexpr std::uint32_t pcap_nano = 0xA1B23C4D;
  static constexpr std::uint32_t pcap_modified = 0xA1B2CD34;  // with longer record headers
  static constexpr std::uint32_t ixia_nano = 0x1C0001AC;      // these two have a longer file header
  static constexpr std::uint32_t ixia_micro = 0x1C0001AB;
  static constexpr std::uint64_t longest_record = std::uint64_t{1} << 24U;
  static constexpr std::size_t most_interfaces = std::size_t{1} << 20U;
  static constexpr std::int64_t second = 1000000000;

  struct Bytes {
    std::string_view data;
    bool big_endian;

    template <std::size_t Size>
    [[nodiscard]] std::uint64_t at(std::size_t offset) const {
      std::uint64_t little = 0;
      FGNFAST_UNROLL
      for (std::size_t i = 0; i < Size; ++i)
        little |= std::uint64_t{static_cast<unsigned char>(data[offset + i])} << (8 * i);
      return big_endian ? __builtin_bswap64(little) >> (64 - 8 * Size) : little;
    }
  };

  struct Interface {
    std::uint64_t ticks_a_second = 1000000;
    std::int64_t offset_seconds = 0;
  };

  static bool is_ixia(std::uint64_t magic) { return magic == ixia_nano || magic == ixia_micro; }
  static bool is_pcap(std::uint64_t magic) {
    return magic == pcap_micro || magic == pcap_nano || magic == pcap_modified || is_ixia(magic);
  }

  [[noreturn]] void damaged(const std::string& what) const {
    throw std::invalid_argument("the capture is damaged at byte " + std::to_string(position_) +
                                ": " + what);
  }

  [[nodiscard]] std::uint64_t plausible(std::uint64_t length,
                                        std::uint64_t limit = longest_record) const {
    if (length > limit)
      damaged("a record claims an absurd length of " + std::to_string(length) + " bytes");
    return length;
  }

  /// A section header carries its own byte order.
  [[nodiscard]] Bytes block_bytes(std::string_view block) const {
    if (Bytes{block, false}.at<4>(0) != section_block) return {block, big_endian_};
    if (!recognises(block)) damaged("a section has no byte-order mark");
    return {block, Bytes{block, true}.at<4>(8) == byte_order_mark};
  }

  /// The length of the record that starts here or, until that is known, of enough to know it.
  [[nodiscard]] std::size_t needed(std::string_view start) const {
    if (format_ == Format::pcap) {
      if (start.size() < record_header_) return record_header_;
      return record_header_ + plausible(lengths_of({start, big_endian_})[0], longest_capture_);
    }
    if (skipped_length_ != 0) return 4;
    if (start.size() < 12) return 12;
    if (format_ == Format::unknown) {
      if (!recognises(start)) throw std::invalid_argument("it is not a pcap or pcapng capture");
      if (Bytes{start, false}.at<4>(0) != section_block)
        return is_ixia(Bytes{start, false}.at<4>(0)) || is_ixia(Bytes{start, true}.at<4>(0)) ? 28
                                                                                             : 24;
    }
    const std::uint64_t length = block_bytes(start).at<4>(4);
    if (length < 12 || length % 4 != 0)
      damaged("a block has the impossible length " + std::to_string(length));
    return is_skipped(block_bytes(start)) ? 12 : plausible(length);
  }

  /// A long block of no interest, such as one of keys or names, is passed over and not held.
  static bool is_skipped(Bytes block) {
    const std::uint64_t type = block.at<4>(0);
    return block.at<4>(4) > 1024 && type != section_block && type != 1 && type != 2 && type != 3 &&
           type != 6;
  }

  /// Those captured and on the wire. Before version 2.3 they were in the other order, and in
  /// version 2.3 in either.
  [[nodiscard]] std::array<std::uint64_t, 2> lengths_of(Bytes record) const {
    const std::uint64_t first = record.at<4>(8);
    const std::uint64_t other = record.at<4>(12);
    if (minor_version_ < 3 || (minor_version_ == 3 && first > other)) return {other, first};
    return {first, other};
  }

  /// `start` holds the whole record. Returns its length.
  std::size_t take_record(std::string_view start, Packets& packets) {
    const std::string_view record = start.substr(0, needed(start));
    if (format_ == Format::pcap) {
      take_pcap_packet({record, big_endian_}, packets);
    } else if (skipped_length_ != 0) {
      if (Bytes{record, big_endian_}.at<4>(0) != std::exchange(skipped_length_, 0))
        damaged("a block's two lengths differ");
    } else if (format_ == Format::pcapng && is_skipped(block_bytes(record))) {
      skipped_length_ = block_bytes(record).at<4>(4);
      skipping_ = skipped_length_ - 16;
    } else if (format_ == Format::pcapng || Bytes{record, false}.at<4>(0) == section_block) {
      take_block(block_bytes(record), packets);
    } else {
      take_pcap_header(record);
    }
    position_ += record.size();
    return record.size();
  }

  void take_pcap_header(std::string_view header) {
    format_ = Format::pcap;
    big_endian_ = !is_pcap(Bytes{header, false}.at<4>(0));
    const Bytes bytes{header, big_endian_};
    fraction_unit_ = bytes.at<4>(0) == pcap_nano || bytes.at<4>(0) == ixia_nano ? 1 : 1000;
    minor_version_ = bytes.at<2>(4) == 2 ? bytes.at<2>(6) : 4;
    record_header_ = bytes.at<4>(0) == pcap_modified ? 24 : 16;
    // Writers often exceed the snap length that they declare, but not libpcap's own limit.
    longest_capture_ = std::clamp<std::uint64_t>(bytes.at<4>(16), 262144, longest_record);
  }

  void take_pcap_packet(Bytes record, Packets& packets) const {
    if (record.at<8>(0) == 0 && record.at<8>(8) == 0) damaged("a record is all zeros");
    packets.sizes.push_back(static_cast<std::int64_t>(plausible(lengths_of(record)[1])));
    packets.nanoseconds.push_back(
        static_cast<std::int64_t>(record.at<4>(0) * second + record.at<4>(4) * fraction_unit_));
  }

  void take_block(Bytes block, Packets& packets) {
    const std::size_t length = block.data.size();
    const auto require = [&](std::size_t least) {
      if (length < least) damaged("a block is too short for its contents");
    };
    if (block.at<4>(length - 4) != length) damaged("a block's two lengths differ");
    switch (const std::uint64_t type = block.at<4>(0)) {
      case section_block:
        require(28);
        if (block.at<2>(12) != 1) damaged("its pcapng version is not 1");
        format_ = Format::pcapng;
        big_endian_ = block.big_endian;
        interfaces_.clear();
        break;
      case 1:
        require(20);
        if (interfaces_.size() == most_interfaces) damaged("it describes a million interfaces");
        interfaces_.push_back(describe_interface(block));
        break;
      case 2:  // the obsolete packet block differs from the enhanced one only in its interface
               // field
      case 6:
        require(32);
        require(32 + block.at<4>(20));
        packets.nanoseconds.push_back(time_of(type == 2 ? block.at<2>(8) : block.at<4>(8),
                                              block.at<4>(12) << 32U | block.at<4>(16)));
        packets.sizes.push_back(static_cast<std::int64_t>(plausible(block.at<4>(24))));
        break;
      case 3:  // a simple packet
        require(16);
        untimed_bytes_ += plausible(block.at<4>(8));
        ++untimed_packets_;
        break;
      default:
        break;
    }
  }

  [[nodiscard]] Interface describe_interface(Bytes block) const {
    Interface described;
    const std::size_t end = block.data.size() - 4;
    for (std::size_t at = 16; at + 4 <= end && block.at<2>(at) != 0;) {
      const std::uint64_t code = block.at<2>(at);
      const std::uint64_t length = block.at<2>(at + 2);
      if (at + 4 + length > end) damaged("an option runs past its block");
      if (code == 9 && length == 1) described.ticks_a_second = ticks_a_second(block.at<1>(at + 4));
      if (code == 14 && length == 8)
        described.offset_seconds = static_cast<std::int64_t>(block.at<8>(at + 4));
      at += 4 + (length + 3) / 4 * 4;
    }
    return described;
  }

  /// A power of 2 if the top bit is set, and otherwise of 10.
  [[nodiscard]] std::uint64_t ticks_a_second(std::uint64_t resolution) const {
    const bool binary = resolution >= 128;
    if (resolution % 128 > (binary ? 63 : 19))
      damaged("an interface has an impossible time resolution");
    std::uint64_t ticks = 1;
    for (std::uint64_t i = 0; i < resolution % 128; ++i) ticks *= binary ? 2 : 10;
    return ticks;
  }

  [[nodiscard]] std::int64_t time_of(std::uint64_t interface_number, std::uint64_t ticks) const {
    __extension__ using Wide = __int128;
    if (interface_number >= interfaces_.size())
      damaged("a packet names an interface that was not described");
    const Interface& clock = interfaces_[interface_number];
    const Wide elapsed = clock.ticks_a_second == 1000000
                             ? Wide{ticks} * 1000
                             : Wide{ticks} * second / clock.ticks_a_second;
    const Wide time = elapsed + Wide{clock.offset_seconds} * second;
    constexpr Wide limit = Wide{9} * second * second;
    if (time <= -limit || time >= limit) damaged("a packet's time is centuries away");
    return static_cast<std::int64_t>(time);
  }

  Format format_ = Format::unknown;
  bool big_endian_ = false;
  std::uint64_t fraction_unit_ = 1000;
  std::size_t record_header_ = 16;
  std::uint64_t longest_capture_ = 0;
  std::uint64_t minor_version_ = 4;
  std::uint64_t skipped_length_ = 0;  // of the block being passed over
  std::uint64_t skipping_ = 0;        // bytes until its closing length
  std::vector<Interface> interfaces_;
  std::string pending_;
  std::uint64_t position_ = 0;
  std::uint64_t untimed_packets_ = 0;
  std::uint64_t untimed_bytes_ = 0;
};

}
}

#endif
