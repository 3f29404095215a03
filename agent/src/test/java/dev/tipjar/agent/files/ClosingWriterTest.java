package dev.tipjar.agent.files;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.agent.intercept.Handle;
import dev.tipjar.agent.intercept.Handles;
import dev.tipjar.agent.intercept.Interceptor;
import dev.tipjar.agent.intercept.Supervisor;
import dev.tipjar.agent.os.FileKey;
import java.io.FileDescriptor;
import org.junit.jupiter.api.Test;

class ClosingWriterTest implements Supervisor {
  /** Its close has begun, so its file cannot be found out, but it has not been removed yet. */
  @Test
  void aWriterThatIsClosingMayHaveChangedAnyFileSinceAnEarlierStat() throws InterruptedException {
    Interceptor hooks = new Interceptor(Long.MAX_VALUE, "auto", this);
    FileDescriptor fd = Handles.wrap(50);
    hooks.openedOutput(fd, "/data/file");
    Handle writer = hooks.handles().get(fd);
    Writers writers = new Writers();
    writers.add(writer);
    FileKey anyFile = new FileKey(1, 1);
    Thread.sleep(1);
    long statNanos = System.nanoTime();
    assertThat(writers.mayHaveLeft(anyFile, statNanos)).isFalse();

    hooks.closing(fd);

    assertThat(writers.identify(writer)).isNull();
    assertThat(writers.mayHaveLeft(anyFile, statNanos)).isTrue();
  }

  @Override
  public void startEngine() {}

  @Override
  public void fail(Throwable fault) {
    throw new AssertionError(fault);
  }
}
