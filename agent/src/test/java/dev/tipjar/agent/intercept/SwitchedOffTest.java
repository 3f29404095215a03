package dev.tipjar.agent.intercept;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.FileDescriptor;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class SwitchedOffTest implements Supervisor {
  private static final int MAP_READ_WRITE = 1;

  private final List<String> heard = new CopyOnWriteArrayList<>();

  /** It still has descriptors to close, and a close that it timed badly would drop a lock. */
  @Test
  void anEngineThatHasFailedHearsOfLocksOnFilesOpenedSince() {
    Interceptor hooks = new Interceptor(Long.MAX_VALUE, "auto", this);
    hooks.connect(recordingEngine());
    hooks.switchOff();
    heard.clear();

    FileDescriptor fd = Handles.wrap(50);
    hooks.openedInput(Token.PLAIN, fd, "/data/file");
    hooks.lookedUp(Token.PLAIN, "/data/file");
    hooks.locking(fd);
    hooks.mapping(fd, MAP_READ_WRITE);
    hooks.closing(fd);

    assertThat(heard).containsExactly("locking", "mappingForWriting", "closing");
  }

  @Override
  public void startEngine() {}

  @Override
  public void fail(Throwable fault) {
    heard.add(fault.toString());
  }

  private Engine recordingEngine() {
    return (Engine)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {Engine.class},
            (proxy, method, arguments) -> {
              heard.add(method.getName());
              return null;
            });
  }
}
