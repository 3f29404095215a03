package dev.tipjar.it.nfs;

import java.util.List;
import java.util.Locale;

/** How the program under test is started. */
enum Setting {
  /** With no agent, which shows that the checks ask for no more than the kernel gives. */
  PLAIN,
  /** With the agent's default options. */
  AUTO,
  /** With {@code consistency=strict}. */
  STRICT;

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  List<String> jvmOptions(String jar) {
    return switch (this) {
      case PLAIN -> List.of();
      case AUTO -> List.of("-javaagent:" + jar);
      case STRICT -> List.of("-javaagent:" + jar + "=consistency=strict");
    };
  }
}
