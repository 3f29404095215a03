package dev.tipjar.it.soak;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import javax.management.Attribute;
import javax.management.InvalidAttributeValueException;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;

/**
 * Sets each writable attribute of the agent's MBeans in turn, to a random value of the form that
 * its description gives. It puts them back, so that the agent mostly runs near its defaults.
 */
final class Operator {

  private static final int CHANGES_AT_ONCE = 3;
  private static final long HOLD_MILLIS = 600;
  private static final String FORM_FOLLOWS = " Takes ";

  private final MBeanServer server = ManagementFactory.getPlatformMBeanServer();
  private final List<Knob> deck = new ArrayList<>();
  private final Tally tally;
  private final Random random;

  private record Knob(ObjectName bean, MBeanAttributeInfo attribute) {}

  private record Setting(Knob knob, Object value) {}

  Operator(Tally tally, Random random) {
    this.tally = tally;
    this.random = random;
  }

  /** Makes a few changes, one upon the other, and undoes them. */
  void round() throws JMException, InterruptedException {
    Deque<Setting> undo = new ArrayDeque<>();
    for (int i = 0; i < CHANGES_AT_ONCE; i++) {
      Knob knob = draw();
      Object before = server.getAttribute(knob.bean(), knob.attribute().getName());
      if (set(new Setting(knob, otherValue(knob.attribute(), before)))) {
        undo.push(new Setting(knob, before));
        tally.add("JMX changes of " + label(knob), 1);
      }
      Thread.sleep(HOLD_MILLIS);
    }
    for (Setting setting : undo) {
      set(setting);
    }
    Thread.sleep(HOLD_MILLIS);
    if (server.getAttribute(new ObjectName("dev.tipjar:type=Agent"), "State").equals("failed")) {
      throw new AssertionError("the agent has switched itself off");
    }
  }

  private Knob draw() throws JMException {
    if (deck.isEmpty()) {
      for (ObjectName bean : server.queryNames(new ObjectName("dev.tipjar:*"), null)) {
        for (MBeanAttributeInfo attribute : server.getMBeanInfo(bean).getAttributes()) {
          if (attribute.isWritable()) {
            deck.add(new Knob(bean, attribute));
          }
        }
      }
      Collections.shuffle(deck, random);
    }
    return deck.remove(deck.size() - 1);
  }

  /** Only the switch of a source may refuse, while an option overrides it. */
  private boolean set(Setting setting) throws JMException {
    Knob knob = setting.knob();
    try {
      server.setAttribute(knob.bean(), new Attribute(knob.attribute().getName(), setting.value()));
      return true;
    } catch (InvalidAttributeValueException e) {
      if (!knob.bean().getKeyProperty("type").equals("Source")) {
        throw e;
      }
      return false;
    }
  }

  private Object otherValue(MBeanAttributeInfo attribute, Object before) {
    if (before instanceof Boolean on) {
      return !on;
    } else if (before instanceof Long && attribute.getName().endsWith("Bytes")) {
      return randomBytes();
    }
    String description = attribute.getDescription();
    int from = description.lastIndexOf(FORM_FOLLOWS) + FORM_FOLLOWS.length();
    String text = ofForm(description.substring(from, description.length() - 1));
    return before instanceof Integer ? (Object) Integer.valueOf(text) : text;
  }

  private String ofForm(String form) {
    if (form.contains("|")) {
      String[] choices = form.split("\\|");
      return choices[random.nextInt(choices.length)];
    }
    return switch (form) {
      case "N" -> String.valueOf(1 + random.nextInt(1 << random.nextInt(9)));
      case "SIZE" -> String.valueOf(randomBytes());
      case "FILE" -> Path.of("output").toAbsolutePath().toString();
      default -> throw new IllegalStateException("the soak knows no value of the form " + form);
    };
  }

  private long randomBytes() {
    return 1L << random.nextInt(20, 28);
  }

  private static String label(Knob knob) {
    String name = knob.bean().getKeyProperty("name");
    String owner = name != null ? name : knob.bean().getKeyProperty("type");
    return owner + "." + knob.attribute().getName();
  }
}
