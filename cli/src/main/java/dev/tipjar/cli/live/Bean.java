package dev.tipjar.cli.live;

import java.util.Map;

/**
 * One of the agent's MBeans at one moment.
 *
 * @param type such as Cache or Device
 * @param name empty for the only one of its type
 * @param values its attributes, in its own order
 * @param options those that are options instead, by key and as they would be typed
 */
record Bean(String type, String name, Map<String, Object> values, Map<String, String> options) {
  /** A whole number; 0 if it has none of that name. */
  long number(String attribute) {
    return values.get(attribute) instanceof Number number ? number.longValue() : 0;
  }
}
