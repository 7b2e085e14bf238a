// Replays a trace through ns-3's UdpTraceClient, and prints the time (ms) of each packet on the
// link, and its size as an Ethernet frame.
#include <iostream>

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/point-to-point-module.h"

using namespace ns3;

static void print(Ptr<const Packet> packet) {
  constexpr unsigned point_to_point_header = 2;
  constexpr unsigned ethernet_header = 14;
  std::cout << Simulator::Now().GetMilliSeconds() << ' '
            << packet->GetSize() - point_to_point_header + ethernet_header << '\n';
}

int main(int /*count*/, char** arguments) {
  NodeContainer nodes(2);
  PointToPointHelper link;
  link.SetDeviceAttribute("DataRate", StringValue("10Gbps"));
  const NetDeviceContainer devices = link.Install(nodes);
  InternetStackHelper().Install(nodes);
  const auto addresses = Ipv4AddressHelper("192.0.2.0", "255.255.255.0").Assign(devices);

  const PacketSinkHelper sink("ns3::UdpSocketFactory", InetSocketAddress(Ipv4Address::GetAny(), 9));
  sink.Install(nodes.Get(1));
  devices.Get(1)->TraceConnectWithoutContext("PhyRxEnd", MakeCallback(&print));
  UdpTraceClientHelper client(addresses.GetAddress(1), 9, arguments[1]);
  client.SetAttribute("MaxPacketSize", UintegerValue(1600));
  client.SetAttribute("TraceLoop", BooleanValue(false));
  client.Install(nodes.Get(0));

  Simulator::Stop(Seconds(1000));
  Simulator::Run();
  Simulator::Destroy();
}
