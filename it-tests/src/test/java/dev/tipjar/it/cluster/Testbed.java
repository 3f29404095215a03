package dev.tipjar.it.cluster;

import static dev.tipjar.it.harness.Waiting.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import dev.tipjar.it.harness.Data;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.Project;
import dev.tipjar.it.harness.Run;
import dev.tipjar.wire.Endpoint;
import dev.tipjar.wire.Message;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Three nodes and their files. The agent's disk is far slower than theirs, so a program gets little
 * done until it has connected, however long that takes. Each test has files of its own.
 */
final class Testbed implements AutoCloseable {
  static final int LARGE_BYTES = (16 << 20) + 123;
  static final int SMALL_BYTES = (4 << 20) + 123;

  private static final String AGENT_DISK = "disk,seek_us=20000,nocache";
  private static final String MEET = "meet";

  /** What a test does while its program waits. */
  interface Action {
    void run() throws Exception;
  }

  /** What the agent reads; also the nodes' export "data". */
  final Data data = new Data();

  /** The nodes' export "copies". */
  final Data copies = new Data();

  final List<Node> nodes = new ArrayList<>();
  final Path key;

  Testbed() throws IOException, InterruptedException {
    key = Node.keygen();
  }

  /** Starts three at once. The second sees the data through a mount that caches all it can. */
  void start() throws Exception {
    addSeed();
    String onSlow = Project.ROOT.resolve("demo-apps/slowfs/on-slow").toString();
    List<String> mount = List.of(onSlow, "nas,meta_us=0", data.directory().toString());
    nodes.add(new Node(mount, Node.freeEndpoint(), options(seed(), "{}")));
    add();
    awaitMembers(3);
  }

  void addSeed() throws IOException {
    Endpoint seed = Node.freeEndpoint();
    nodes.add(new Node(List.of(), seed, options(seed, data.directory().toString())));
  }

  Node add(String... more) throws IOException {
    List<String> options = options(seed(), data.directory().toString());
    options.addAll(List.of(more));
    Node node = new Node(List.of(), Node.freeEndpoint(), options);
    nodes.add(node);
    return node;
  }

  void kill(Node node) throws InterruptedException {
    node.kill();
    nodes.remove(node);
  }

  /** Waits until the seed lists so many nodes, each with segments. */
  Message.View awaitMembers(int count) throws Exception {
    for (Node node : nodes) {
      node.awaitReady();
    }
    try (Client client = new Client(seed(), key)) {
      await(
          count + " members",
          () -> {
            Message.View view = (Message.View) client.ask(new Message.AskView());
            return view.members().size() == count
                && IntStream.range(0, count).allMatch(view.owners()::contains)
                && !view.owners().contains(-1);
          });
      return (Message.View) client.ask(new Message.AskView());
    }
  }

  /** A segment that a node owns now. */
  int segmentOf(Node node) throws Exception {
    Message.View view = awaitMembers(nodes.size());
    return view.owners()
        .indexOf(
            view.members().stream().map(Message.Member::endpoint).toList().indexOf(node.endpoint));
  }

  Endpoint seed() {
    return nodes.get(0).endpoint;
  }

  /** A {@link Script} under the agent. Later options replace these. */
  Fork fork(Jdk jdk, String file, String... steps) {
    return Fork.of(
            jdk,
            Script.class,
            Stream.concat(Stream.of("{}/" + file), Stream.of(steps)).toArray(String[]::new))
        .onSlow(AGENT_DISK, data)
        .jvm("-XX:TieredStopAtLevel=1")
        .agent("cluster=" + seed(), "cluster-key=" + key, "cluster-export=data:{}")
        .agent("cluster-timeout=10000", "cache=512k", "bulk=off");
  }

  /** Runs a script, and checks that it prints what it does without the agent. */
  Run run(String file, String options, String... steps) throws Exception {
    Run run = fork(Jdk.JDK_17, file, steps).agent(options).run();
    assertThat(run.stdout()).as(run.stderr()).isEqualTo(expected(file, steps));
    assertThat(run.exitCode()).isZero();
    assertThat(run.stats().enabled()).isTrue();
    return run;
  }

  /** Runs a script whose steps "meet" wait for the actions in turn. */
  Run runMeeting(String file, String options, List<String> steps, Action... actions)
      throws Exception {
    Path signs = Project.newDirectory("signs");
    String[] script = steps.toArray(String[]::new);
    for (int i = 0, met = 0; i < script.length; i++) {
      script[i] = script[i].equals(MEET) ? MEET + ":" + signs.resolve("" + met++) : script[i];
    }
    FutureTask<Run> run = new FutureTask<>(fork(Jdk.JDK_17, file, script).agent(options)::run);
    new Thread(run).start();
    for (int i = 0; i < actions.length; i++) {
      Path sign = signs.resolve("" + i);
      await("the program", () -> Files.exists(sign) || run.isDone());
      try {
        actions[i].run();
      } finally {
        Files.deleteIfExists(sign);
      }
    }
    return run.get().assertClean();
  }

  String expected(String file, String... steps) throws Exception {
    return Script.run(
        data.directory().resolve(file),
        Stream.of(steps).filter(Script.WAITS.asMatchPredicate().negate()).toArray(String[]::new));
  }

  static long count(Run run, String counter) {
    return run.stats().count("cluster", counter);
  }

  /** A counter of one node in the agent's statistics. */
  static long count(Run run, Node node, String counter) {
    JsonArray listing = run.stats().json().getAsJsonArray("nodes");
    for (JsonElement listed : listing) {
      if (listed.getAsJsonObject().get("name").getAsString().equals("" + node.endpoint)) {
        return listed.getAsJsonObject().get(counter).getAsLong();
      }
    }
    throw new AssertionError(node.endpoint + " is not in " + listing);
  }

  @Override
  public void close() throws InterruptedException {
    for (Node node : nodes) {
      node.kill();
    }
  }

  private List<String> options(Endpoint seed, String view) {
    List<String> options = new ArrayList<>(List.of("--join", "" + seed, "--key", "" + key));
    options.addAll(List.of("--memory", "32m", "--export", "data=" + view));
    options.addAll(List.of("--export", "copies=" + copies.directory()));
    return options;
  }
}
