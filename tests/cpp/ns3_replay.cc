// Replays a trace through ns-3's UdpTraceClient, and prints each arrival's time (ms) and size.
#include <iostream>

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/point-to-point-module.h"

using namespace ns3;

static void print(Ptr<const Packet> packet, const Address& /*from*/) {
  std::cout << Simulator::Now().GetMilliSeconds() << ' ' << packet->GetSize() << '\n';
}

int main(int /*count*/, char** arguments) {
  NodeContainer nodes(2);
  PointToPointHelper link;
  link.SetDeviceAttribute("DataRate", StringValue("10Gbps"));
  link.SetDeviceAttribute("Mtu", UintegerValue(2000));
  const NetDeviceContainer devices = link.Install(nodes);
  InternetStackHelper().Install(nodes);
  const auto addresses = Ipv4AddressHelper("192.0.2.0", "255.255.255.0").Assign(devices);

  const PacketSinkHelper sink("ns3::UdpSocketFactory", InetSocketAddress(Ipv4Address::GetAny(), 9));
  sink.Install(nodes.Get(1)).Get(0)->TraceConnectWithoutContext("Rx", MakeCallback(&print));
  UdpTraceClientHelper client(addresses.GetAddress(1), 9, arguments[1]);
  client.SetAttribute("MaxPacketSize", UintegerValue(1600));
  client.SetAttribute("TraceLoop", BooleanValue(false));
  client.Install(nodes.Get(0));

  Simulator::Stop(Seconds(1000));
  Simulator::Run();
  Simulator::Destroy();
}
