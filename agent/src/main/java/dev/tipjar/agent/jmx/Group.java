package dev.tipjar.agent.jmx;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import javax.management.MalformedObjectNameException;
import javax.management.ObjectName;

/**
 * The counters of one bean.
 *
 * @param type the bean's type
 * @param name its name; empty if it is the only one of its type
 * @param values its part of the {@code stats} file
 */
record Group(String type, String name, Map<?, ?> values) {
  static final String CACHE = "Cache";
  static final String SOURCE = "Source";

  /**
   * Splits the {@code stats} file into beans. Its plain values are the cache's, and each object in
   * it is a bean. An object of objects, or a list of objects with a "name", is a bean for each,
   * under the singular of its key.
   */
  static List<Group> in(Map<String, Object> counters) {
    List<Group> groups = new ArrayList<>(List.of(new Group(CACHE, "", counters)));
    for (Map.Entry<String, Object> entry : counters.entrySet()) {
      String type = Field.nameOf(entry.getKey());
      String each = type.endsWith("s") ? type.substring(0, type.length() - 1) : type;
      if (entry.getValue() instanceof Collection<?> items) {
        for (Object item : items) {
          if (item instanceof Map<?, ?> values && values.get("name") instanceof String name) {
            groups.add(new Group(each, name, values));
          }
        }
      } else if (entry.getValue() instanceof Map<?, ?> map) {
        if (map.values().stream().allMatch(Map.class::isInstance)) {
          map.forEach((key, item) -> groups.add(new Group(each, key.toString(), (Map<?, ?>) item)));
        } else {
          groups.add(new Group(type, "", map));
        }
      }
    }
    return groups;
  }

  /** The name is quoted only where JMX demands it. */
  ObjectName objectName() throws MalformedObjectNameException {
    String safe = name.matches("[^,=:\"*?\\n]*") ? name : ObjectName.quote(name);
    return new ObjectName("dev.tipjar:type=" + type + (name.isEmpty() ? "" : ",name=" + safe));
  }
}
