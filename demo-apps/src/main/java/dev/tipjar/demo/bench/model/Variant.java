package dev.tipjar.demo.bench.model;

import java.util.List;

/**
 * One way to run a workload, and so one column of the report.
 *
 * @param cold whether it reads the device with nothing cached, rather than local data in memory
 */
public record Variant(
    String label, Command command, Agent agent, List<String> agentOptions, boolean cold, Aid aid) {
  public static final String WARM = "warm";
  public static final String NO_AGENT = "no agent";
  public static final String TIPJAR = "tipjar";
  public static final String READAHEAD = "readahead";
  public static final String VMTOUCH = "vmtouch";
  public static final String REWRITE = "rewrite";

  /** An option of the agent, and the label of the variant that has it. */
  public static final String NO_BULK = "bulk=off";

  /** The agent on a program that could give hints and does not. */
  public static final String INFERENCE = "inference alone";

  /** Among the agent's options, a profile that one untimed run has filled. */
  public static final String PROFILE = "{profile}";

  /** What {@code -javaagent} names. */
  public enum Agent {
    NONE,
    EMPTY,
    TIPJAR
  }

  /** What is done for a program from outside its JVM. */
  public enum Aid {
    NONE,
    READAHEAD,
    PRELOAD
  }

  static Variant readahead(Command command) {
    return new Variant(READAHEAD, command, Agent.NONE, List.of(), true, Aid.READAHEAD);
  }

  static Variant vmtouch(Command command) {
    return new Variant(VMTOUCH, command, Agent.NONE, List.of(), true, Aid.PRELOAD);
  }

  public static Variant warm(Command command) {
    return plain(WARM, command).warmed();
  }

  public static Variant plain(String label, Command command) {
    return new Variant(label, command, Agent.NONE, List.of(), true, Aid.NONE);
  }

  public static Variant tipjar(String label, Command command, String... options) {
    return new Variant(label, command, Agent.TIPJAR, List.of(options), true, Aid.NONE);
  }

  public Variant warmed() {
    return new Variant(label, command, agent, agentOptions, false, aid);
  }

  public boolean usesProfile() {
    return agentOptions.stream().anyMatch(option -> option.contains(PROFILE));
  }

  public boolean usesTipjar() {
    return agent == Agent.TIPJAR;
  }
}
