// A network sensor. It reads a packet capture of Ethernet frames, has libtins put each direction of each TCP
// connection in order, and prints the flow, the offset and the label of every signature that occurs there.
//
//   c++ -std=c++20 sensor.cpp -o sensor $(pkg-config --cflags --libs dowse libtins libpcap)
//   ./sensor RULES CAPTURE
//
// A rule is a line of a label, `case` or `nocase`, and a signature. As in Snort, hex bytes go between bars:
//
//   ftp-root  nocase  USER root|0d 0a|
//
// The sensor reads TCP in IP, also under VLAN tags, MPLS labels or another IP header. It does not open PPPoE,
// SNAP, GRE or UDP tunnels. The exit status is 0 if every byte of that TCP was searched, 1 if stderr names
// some that were not, and 2 after an error. Checksums are not tested, and where a retransmission differs,
// only one version is searched.
#include <netinet/in.h>
#include <pcap.h>
#include <tins/ethernetII.h>
#include <tins/ip.h>
#include <tins/ipv6.h>
#include <tins/rawpdu.h>
#include <tins/tcp.h>
#include <tins/tcp_ip/data_tracker.h>

#include <cstdint>
#include <cstring>
#include <fstream>
#include <iostream>
#include <map>
#include <memory>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <dowse/dowse.hpp>

namespace {

using Bytes = std::vector<std::uint8_t>;

struct Rules {
  dowse::Finder finder;
  std::vector<std::string> labels;  // by `Match::pattern`
};

// The bytes that a signature such as "GET|20 2f|" stands for, or none if it is malformed.
std::string decode(const std::string& signature) {
  std::string bytes;
  bool in_hex = false;
  for (const char* at = signature.c_str(); at < signature.c_str() + signature.size(); ++at) {
    if (*at == '|') {
      in_hex = !in_hex;
    } else if (!in_hex) {
      bytes += *at;
    } else if (*at != ' ') {
      if (std::strspn(at, "0123456789abcdefABCDEF") < 2) return {};
      bytes += static_cast<char>(std::stoi(std::string(at++, 2), nullptr, 16));
    }
  }
  return in_hex ? "" : bytes;
}

Rules read_rules(const std::string& path) {
  std::ifstream file(path);
  std::vector<dowse::Pattern> patterns;
  std::vector<std::string> labels;
  std::string line;
  for (int number = 1; std::getline(file, line); ++number) {
    line.erase(line.find_last_not_of(" \t\r") + 1);
    std::istringstream fields(line);
    std::string label, letter_case, signature;
    std::getline(fields >> label >> letter_case >> std::ws, signature);
    if (label.empty() || label.starts_with('#')) continue;
    const std::string bytes = decode(signature);
    if (bytes.empty() || (letter_case != "case" && letter_case != "nocase"))
      throw std::runtime_error(path + ":" + std::to_string(number) +
                               ": expected LABEL case|nocase SIGNATURE");
    patterns.push_back({bytes, letter_case == "nocase" ? dowse::Case::ascii : dowse::Case::sensitive});
    labels.push_back(label);
  }
  if (!file.eof() || patterns.empty()) throw std::runtime_error(path + ": no rules can be read");
  // Signatures may overlap, and rules that share a signature each raise their alarm.
  const dowse::Options options{.mode = dowse::Mode::overlapping, .duplicates = dowse::Duplicates::all};
  return {dowse::Finder::any_of(patterns, options), labels};
}

// One direction of a connection.
struct Flow {
  Flow(const dowse::Finder& finder, std::uint32_t sequence) : stream(finder), segments(sequence) {}
  [[nodiscard]] bool has_start() const { return syn || length > 0; }

  dowse::EagerStream stream;
  Tins::TCPIP::DataTracker segments;  // drops what was seen before, and holds back what follows a gap
  std::optional<std::uint32_t> syn;   // the sequence number of the first byte, if a SYN told it
  std::uint64_t length = 0;           // the bytes so far, gaps included
  std::uint64_t after_gap = 0;        // the offset from which `stream` counts
};

class Sensor {
 public:
  explicit Sensor(Rules rules) : rules_(std::move(rules)) {}

  void add_frame(const Tins::EthernetII& frame) {
    // In a tunnel, the innermost addresses are the connection's.
    std::string from, to;
    bool fragment = false;
    for (const Tins::PDU* layer = &frame; layer != nullptr; layer = layer->inner_pdu()) {
      if (const auto* v4 = dynamic_cast<const Tins::IP*>(layer)) {
        from = v4->src_addr().to_string();
        to = v4->dst_addr().to_string();
        fragment = v4->is_fragmented() && (v4->protocol() == IPPROTO_TCP || v4->protocol() == IPPROTO_IPIP ||
                                           v4->protocol() == IPPROTO_IPV6);
      } else if (const auto* v6 = dynamic_cast<const Tins::IPv6*>(layer)) {
        from = std::string("[").append(v6->src_addr().to_string()).append("]");
        to = std::string("[").append(v6->dst_addr().to_string()).append("]");
        fragment = v6->search_header(Tins::IPv6::FRAGMENT) != nullptr;
      } else if (const auto* tcp = dynamic_cast<const Tins::TCP*>(layer)) {
        from.append(":").append(std::to_string(tcp->sport())).append(" > ");
        to.append(":").append(std::to_string(tcp->dport()));
        add_segment(from + to, *tcp);
      }
    }
    if (fragment) warn(from + " > " + to, "an IP fragment was not searched");
  }

  // Searches what is still held back, and returns whether nothing was left out.
  bool finish() {
    for (auto& [name, flow] : flows_) skip_gaps(name, flow);
    return complete_;
  }

  void warn(const std::string& place, const std::string& problem) {
    std::cerr << "sensor: " << place << ": " << problem << '\n';
    complete_ = false;
  }

 private:
  void add_segment(const std::string& name, const Tins::TCP& tcp) {
    const auto* payload = tcp.find_pdu<Tins::RawPDU>();
    const bool syn = tcp.get_flag(Tins::TCP::SYN);
    // A FIN counts even without data, since it shows whether the last bytes are missing.
    if (!payload && !syn && !tcp.get_flag(Tins::TCP::FIN)) return;
    const std::uint32_t sequence = tcp.seq() + (syn ? 1 : 0);

    // Without a SYN, the first segment in the capture may have overtaken others. So such a flow begins with a
    // gap as wide as TCP's largest window. A closed flow is kept, to recognise late retransmissions.
    Flow& flow = flows_.try_emplace(name, rules_.finder, sequence - (1U << 30)).first->second;
    if (syn && flow.syn != sequence) {  // a new connection, though perhaps on the ports of an old one
      skip_gaps(name, flow);
      flow = Flow(rules_.finder, sequence);
      flow.syn = sequence;
    }
    // A keep-alive may lie one byte before the start.
    const auto behind = static_cast<std::int32_t>(flow.segments.sequence_number() - sequence);
    if (behind > static_cast<std::int64_t>(flow.length) + 1)
      warn(name, "bytes before its start were not searched");

    search(name, flow, sequence, payload ? payload->payload() : Bytes{});
    // The limits trade memory and late alarms against the chance that a gap is still filled.
    if (flow.segments.total_buffered_bytes() > (flow.has_start() ? 16U << 20 : 64U << 10))
      skip_gap(name, flow);
  }

  // Adds a segment, and searches the bytes that are then in order.
  void search(const std::string& name, Flow& flow, std::uint32_t sequence, const Bytes& segment) {
    flow.segments.process_payload(sequence, segment);
    const Bytes bytes = std::exchange(flow.segments.payload(), {});
    flow.stream.feed({reinterpret_cast<const char*>(bytes.data()), bytes.size()}, [&](dowse::Match match) {
      std::cout << name << '\t' << flow.after_gap + match.begin << '\t' << rules_.labels[match.pattern]
                << std::endl;
    });
    flow.length += bytes.size();
  }

  // Gives up on the first gap, and goes on after it with a new stream, so that no match spans the gap.
  void skip_gap(const std::string& name, Flow& flow) {
    const auto& held = flow.segments.buffered_payload();
    const auto next = held.lower_bound(flow.segments.sequence_number());
    const std::uint32_t sequence = (next == held.end() ? held.begin() : next)->first;  // the numbers wrap
    if (flow.has_start()) {
      const std::uint32_t missing = sequence - flow.segments.sequence_number();
      warn(name, std::to_string(missing) + " bytes are missing at offset " + std::to_string(flow.length));
      flow.length += missing;
    }
    flow.stream = dowse::EagerStream(rules_.finder);
    flow.after_gap = flow.length;
    flow.segments.sequence_number(sequence);
    search(name, flow, sequence, {});
  }

  void skip_gaps(const std::string& name, Flow& flow) {
    while (!flow.segments.buffered_payload().empty()) skip_gap(name, flow);
  }

  Rules rules_;
  std::map<std::string, Flow> flows_;
  bool complete_ = true;
};

// libpcap reads the file, because libtins' own reader passes over damage in silence.
void read_capture(const std::string& path, Sensor& sensor) {
  char error[PCAP_ERRBUF_SIZE];
  const std::unique_ptr<pcap_t, decltype(&pcap_close)> capture(pcap_open_offline(path.c_str(), error),
                                                               pcap_close);
  if (!capture) throw std::runtime_error(error);
  if (pcap_datalink(capture.get()) != DLT_EN10MB)
    throw std::runtime_error(path + ": the link is not Ethernet");
  for (std::uint64_t number = 1;; ++number) {
    const auto warn = [&](const char* problem) { sensor.warn("packet " + std::to_string(number), problem); };
    pcap_pkthdr* header = nullptr;
    const std::uint8_t* bytes = nullptr;
    const int status = pcap_next_ex(capture.get(), &header, &bytes);
    if (status == PCAP_ERROR) warn(pcap_geterr(capture.get()));
    if (status != 1) return;
    if (header->caplen < header->len) warn("only its start was captured");
    try {
      sensor.add_frame(Tins::EthernetII(bytes, header->caplen));
    } catch (const Tins::malformed_packet&) {
      warn("it is malformed, and was not searched");
    }
  }
}

}  // namespace

int main(int argc, char** argv) {
  try {
    if (argc != 3) throw std::runtime_error("usage: sensor RULES CAPTURE");
    Sensor sensor(read_rules(argv[1]));
    read_capture(argv[2], sensor);
    const bool complete = sensor.finish();
    if (!std::cout) throw std::runtime_error("the alarms could not be written");
    return complete ? 0 : 1;
  } catch (const std::exception& error) {
    std::cerr << "sensor: " << error.what() << '\n';
    return 2;
  }
}
