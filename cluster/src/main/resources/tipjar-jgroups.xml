<!--
  The nodes' JGroups stack. It differs from Infinispan's default in what would open other sockets: no multicast
  discovery, no diagnostics, and no FD_SOCK2, whose connections would not be under TLS. Stack fills in the @ values.
-->
<config xmlns="urn:org:jgroups">
  <TCP bind_addr="@HOST@" bind_port="@PORT@" port_range="0"
       diag.enabled="false" log_accept_error="false"
       sock_conn_timeout="2s" peer_addr_read_timeout="2s" tcp_nodelay="true" max_length="16m"
       enable_suspect_events="true" bundler_type="per-destination" bundler.use_single_sender_thread="false"
       thread_pool.min_threads="0" thread_pool.max_threads="64"/>
  <TCPPING port_range="0" num_discovery_runs="3" return_entire_cache="true" async_discovery="true"
           async_discovery_use_separate_thread_per_request="true"/>
  <MERGE3 min_interval="1s" max_interval="3s"/>
  <FD_ALL3 interval="1s" timeout="6s"/>
  <VERIFY_SUSPECT2 timeout="500ms"/>
  <pbcast.NAKACK2 use_mcast_xmit="false" xmit_interval="300ms"/>
  <UNICAST3 xmit_interval="300ms" conn_close_timeout="5s"/>
  <pbcast.STABLE desired_avg_gossip="5s" max_bytes="1m"/>
  <pbcast.GMS print_local_addr="false" join_timeout="@JOIN@"/>
  <UFC max_credits="4m"/>
  <MFC max_credits="4m"/>
  <FRAG4 frag_size="60k"/>
</config>
