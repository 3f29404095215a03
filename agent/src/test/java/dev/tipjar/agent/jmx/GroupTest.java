package dev.tipjar.agent.jmx;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.management.MalformedObjectNameException;
import org.junit.jupiter.api.Test;

class GroupTest {
  @Test
  void everyObjectInTheCountersBecomesABean() throws MalformedObjectNameException {
    Map<String, Object> counters =
        Map.of(
            "reads", 1L,
            "sources", Map.of("is-ppm", Map.of("usedBlocks", 2L)),
            "devices", List.of(Map.of("name", "/mnt/a"), Map.of("name", "/mnt/b:c,*")),
            "tape-robot", Map.of("moves", 3L),
            "nothing", Map.of());
    List<String> names = new ArrayList<>();
    for (Group group : Group.in(counters)) {
      names.add(group.objectName().toString());
    }

    assertThat(names)
        .containsExactlyInAnyOrder(
            "dev.tipjar:type=Cache",
            "dev.tipjar:type=Source,name=is-ppm",
            "dev.tipjar:type=Device,name=/mnt/a",
            "dev.tipjar:type=Device,name=\"/mnt/b:c,\\*\"",
            "dev.tipjar:type=TapeRobot");
  }
}
