package dev.tipjar.agent.disclosure;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Gives one warning for each method, however often it is loaded or called. For any thread. */
final class Warnings {

  private final Set<String> warned = ConcurrentHashMap.newKeySet();
  private final Host host;

  Warnings(Host host) {
    this.host = host;
  }

  void ignored(String className, String member, String cause) {
    String place = member.isEmpty() ? className : className + "." + member;
    if (warned.add(place)) {
      host.warn("@Discloses on " + place + " is ignored: " + cause);
    }
  }
}
