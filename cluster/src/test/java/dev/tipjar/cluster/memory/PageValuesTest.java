package dev.tipjar.cluster.memory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.wire.Digest;
import dev.tipjar.wire.Message;
import dev.tipjar.wire.Span;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class PageValuesTest {
  private static final Digest ID = new Digest(1, 2, 3, 4);

  private final List<Boolean> presence = new ArrayList<>();
  private final PageValues values = new PageValues((id, present) -> presence.add(present));

  @Test
  void pagesGoInOrderOfTheirDistanceFromNow() {
    long[] moments = {10, 900, -500, 300, -20};
    for (int page = 0; page < moments.length; page++) {
      values.put(key(page), moments[page]);
    }
    List<Long> order = new ArrayList<>();
    for (PageKey next = values.victimFor(0, 0); next != null; next = values.victimFor(0, 0)) {
      order.add(next.page());
      values.remove(next);
    }
    assertThat(order).containsExactly(1L, 2L, 3L, 4L, 0L);
    assertThat(presence).containsExactly(true, false);
  }

  @Test
  void noPageMakesWayForOneThatIsNeededLater() {
    values.put(key(0), 100);
    assertThat(values.victimFor(101, 0)).isNull();
    assertThat(values.victimFor(99, 0)).isEqualTo(key(0));
  }

  @Test
  void aHintThatNeverCameTrueLosesItsValue() {
    values.put(key(0), 100);
    values.put(key(1), 9_000);
    assertThat(values.victimFor(0, 0)).isEqualTo(key(1));
    assertThat(values.victimFor(0, 8_000)).isEqualTo(key(0));
    assertThat(values.countWithin(2_000, 8_000)).isEqualTo(1);
  }

  @Test
  void anInventoryListsEachPageOnceHoweverItIsRevalued() {
    values.put(key(0), 0);
    values.put(key(1), 0);
    Message.Inventory first = values.inventory(ID, 0);
    values.put(key(0), 50);
    values.put(key(9), 0);
    assertThat(first.spans()).containsExactly(new Span(3, 0, 2));
    assertThat(values.inventory(ID, first.mark()).spans()).containsExactly(new Span(3, 9, 1));
  }

  @Test
  void aLongInventoryComesInParts() {
    for (int i = 0; i <= PageValues.INVENTORY_SPANS; i++) {
      values.put(key(2L * i), 0);
    }
    Message.Inventory first = values.inventory(ID, 0);
    Message.Inventory rest = values.inventory(ID, first.mark());
    assertThat(first.more()).isTrue();
    assertThat(rest.more()).isFalse();
    assertThat(rest.spans()).containsExactly(new Span(3, 2L * PageValues.INVENTORY_SPANS, 1));
  }

  private static PageKey key(long page) {
    return new PageKey(3, ID, page);
  }
}
