package dev.tipjar.agent.jfr;

import dev.tipjar.agent.engine.PrefetchEngine;
import dev.tipjar.agent.engine.RunningAgent;
import dev.tipjar.agent.files.FileState;
import dev.tipjar.agent.observe.Observers;
import dev.tipjar.agent.observe.ReadObserver;
import dev.tipjar.cache.io.PrefetchObserver;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.trace.TraceEvent.Found;
import jdk.jfr.EventType;
import jdk.jfr.FlightRecorder;
import jdk.jfr.FlightRecorderListener;
import jdk.jfr.Recording;

/** Emits each kind of event for as long as some recording has it enabled. */
public final class FlightEvents implements FlightRecorderListener, ReadObserver, PrefetchObserver {
  private final RunningAgent agent;
  private final EventType stalls;
  private final EventType prefetches;

  /** Begun at every read, and replaced only once it has been committed. */
  private static final ThreadLocal<StallEvent> CURRENT = new ThreadLocal<>();

  private FlightEvents(RunningAgent agent) {
    this.agent = agent;
    stalls = EventType.getEventType(StallEvent.class);
    prefetches = EventType.getEventType(PrefetchEvent.class);
  }

  /** Registers the events, and returns what to call once the engine has loaded. */
  public static Runnable register(RunningAgent agent) {
    FlightRecorder.register(StallEvent.class);
    FlightRecorder.register(PrefetchEvent.class);
    FlightEvents events = new FlightEvents(agent);
    FlightRecorder.addListener(events);
    events.update();
    return events::update;
  }

  /** Whether the recorder has been started. */
  public static boolean isWanted() {
    return FlightRecorder.isInitialized();
  }

  @Override
  public void recordingStateChanged(Recording recording) {
    update();
  }

  private synchronized void update() {
    if (stalls.isEnabled()) {
      Observers.add(agent, this);
    } else {
      Observers.remove(agent, this);
    }
    PrefetchEngine engine = agent.engine();
    if (engine != null) {
      engine.cache().setPrefetchObserver(prefetches.isEnabled() ? this : null);
    }
  }

  @Override
  public void reading() {
    StallEvent event = CURRENT.get();
    if (event == null) {
      event = new StallEvent();
      CURRENT.set(event);
    }
    event.begin();
  }

  @Override
  public void read(
      String path, long offset, int length, Found found, long startNanos, long stallNanos) {
    StallEvent event = stallNanos > 0 ? CURRENT.get() : null;
    if (event != null) {
      CURRENT.remove();
      event.path = path;
      event.offset = offset;
      event.bytes = length;
      event.late = found == Found.LATE;
      event.commit();
    }
  }

  /** The next change of a recording observes afresh. */
  @Override
  public void dropped(Throwable cause) {
    CURRENT.remove();
  }

  @Override
  public Runnable started(CachedFile file, long offset, int length, String source) {
    PrefetchEvent event = new PrefetchEvent();
    event.path = file.source() instanceof FileState state ? state.path() : "";
    event.offset = offset;
    event.bytes = length;
    event.source = source;
    event.device = file.device().name();
    event.begin();
    return event;
  }
}
