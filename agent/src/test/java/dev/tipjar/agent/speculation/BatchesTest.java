package dev.tipjar.agent.speculation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BatchesTest {
  private final Batches batches = new Batches();

  private static final class Hints implements Batches.Batch {
    long unread;
    int withdrawals;

    @Override
    public boolean isEmpty() {
      return unread == 0;
    }

    @Override
    public long unreadBlocks() {
      return unread;
    }

    @Override
    public void withdraw() {
      withdrawals++;
    }
  }

  @Test
  void hintsThatNobodyReadsForTenSecondsAreWithdrawnOnce() {
    Hints abandoned = add(50);
    Hints slowlyRead = add(50);
    lookAt(100);
    slowlyRead.unread--;
    lookAt(110);
    assertThat(abandoned.withdrawals).isZero();

    lookAt(111);
    assertThat(abandoned.withdrawals).isOne();
    assertThat(slowlyRead.withdrawals).isZero();

    lookAt(121);
    assertThat(abandoned.withdrawals).isOne();
    assertThat(slowlyRead.withdrawals).isOne();
  }

  @Test
  void theOldestMakesRoomButNotForBatchesThatStayEmpty() {
    Hints oldest = add(1);
    for (int i = 0; i < 2 * Batches.MOST; i++) {
      add(0);
    }
    List<Hints> later = Stream.generate(() -> add(1)).limit(Batches.MOST - 1).toList();
    assertThat(oldest.withdrawals).isZero();

    add(1);
    assertThat(oldest.withdrawals).isOne();
    assertThat(later).allMatch(hints -> hints.withdrawals == 0);
  }

  private Hints add(long blocks) {
    Hints hints = new Hints();
    batches.add(hints);
    hints.unread = blocks;
    return hints;
  }

  private void lookAt(long seconds) {
    batches.withdrawAbandoned(TimeUnit.SECONDS.toNanos(seconds));
  }
}
