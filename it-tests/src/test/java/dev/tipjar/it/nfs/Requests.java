package dev.tipjar.it.nfs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * The requests that the kernel's clients have sent, by kind, from its trace events. Unlike the
 * counters of a mount, those say which thread caused each.
 *
 * @param all those of every thread
 * @param own those of the thread that asked, since its {@link #mark}
 */
record Requests(Map<String, Integer> all, Map<String, Integer> own) {
  private static final Path TRACING = Path.of("/sys/kernel/tracing");

  /** An RPC begins on its caller's thread. It may be sent on another, or prove needless. */
  private static final String RPC_BEGUN = "rpc_task_begin";

  private static final String RPC_SENT = "rpc_request";
  private static final String SMB_SENT = "smb3_cmd_enter";
  private static final String PLAN9_SENT = "9p_client_req";
  private static final String MARKED = "tracing_mark_write";

  /** Clients send these on a timer: to keep a session, or for files read minutes ago. */
  private static final Set<String> UPKEEP = Set.of("SEQUENCE", "DELEGRETURN", "ECHO");

  private static final Map<String, String> SMB_COMMANDS =
      Map.of("5", "CREATE", "6", "CLOSE", "8", "READ", "13", "ECHO", "14", "LIST", "16", "QUERY");

  static void startTracing() throws IOException {
    Files.write(TRACING.resolve("set_event"), List.of(RPC_BEGUN, RPC_SENT, SMB_SENT, PLAN9_SENT));
    Files.writeString(TRACING.resolve("options/irq-info"), "0");
  }

  /** Forgets all that has been sent. */
  static void reset() throws IOException {
    Files.write(TRACING.resolve("trace"), new byte[0]);
  }

  /** Forgets what has been sent so far for {@link #own} alone. */
  static void mark() throws IOException {
    Files.writeString(TRACING.resolve("trace_marker"), "mark", WRITE);
  }

  /** What has been sent since {@link #reset}. */
  static Requests sinceReset() throws IOException {
    String thread = "-" + Files.readSymbolicLink(Path.of("/proc/thread-self")).getFileName() + " ";
    Requests requests = new Requests(new TreeMap<>(), new TreeMap<>());
    Set<String> ownTasks = new HashSet<>();
    for (String line : Files.readAllLines(TRACING.resolve("trace"), ISO_8859_1)) {
      // As in "java-712 [000] 98.1: rpc_request: task:0000002a@00000003 nfsv3 READ (async)".
      int colon = line.indexOf(": ");
      if (line.startsWith("#") || colon < 0) {
        continue;
      }
      boolean own = line.lastIndexOf(thread, colon) >= 0;
      String[] words = line.substring(colon + 2).replace(":", "").split(" ");
      switch (words[0]) {
        case MARKED -> requests.own.clear();
        case RPC_BEGUN -> {
          if (own) {
            ownTasks.add(words[1]);
          }
        }
        case RPC_SENT -> requests.add(words[3], ownTasks.contains(words[1]));
        case SMB_SENT -> {
          String command = words[3].substring("cmd=".length());
          requests.add(SMB_COMMANDS.getOrDefault(command, words[3]), own);
        }
        case PLAN9_SENT -> requests.add(words[4], own);
        default -> throw new IOException("unknown trace event: " + line);
      }
    }
    return requests;
  }

  private void add(String kind, boolean isOwn) {
    if (!UPKEEP.contains(kind)) {
      all.merge(kind, 1, Integer::sum);
      if (isOwn) {
        own.merge(kind, 1, Integer::sum);
      }
    }
  }

  static int sum(Map<String, Integer> byKind) {
    return byKind.values().stream().mapToInt(Integer::intValue).sum();
  }
}
