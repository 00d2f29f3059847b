package dev.serialize.internal.trace;

import dev.serialize.internal.journal.Event;
import dev.serialize.internal.journal.Inspector;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.report.LiveState;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The listener behind {@code trace=FILE}. */
public final class Tracer implements Listener {
  private final TraceFile file;
  private final LiveState live;
  private final Format format;
  private @Nullable Task running;
  private boolean closed;

  @SuppressWarnings("NullAway.Init") // begin() comes before all else.
  private Scheduler scheduler;

  /** Takes the options of the run, for the head of the file. */
  public Tracer(Path path, String options, Inspector inspector) {
    file = new TraceFile(path);
    live = new LiveState(inspector, this::tell);
    format =
        path.toString().toLowerCase(Locale.ROOT).endsWith(".json")
            ? new ChromeFormat(file, live.names(), options)
            : new TextFormat(file, live, options);
  }

  private void tell(Event event, String words) {
    format.event(event, words);
  }

  @Override
  public void begin(Scheduler started) {
    scheduler = started;
    live.begin(started);
  }

  @Override
  public boolean seesAllAccesses() {
    return true;
  }

  @Override
  public void step(Task task) {
    if (file.isOpen()) {
      if (running != null) {
        live.arrive(running);
      }
      live.step(task);
      format.step(task, scheduler);
      running = task;
    }
  }

  @Override
  public void event(Task task, Op op, @Nullable Shadow target, long detail, Site site) {
    if (file.isOpen()) {
      live.event(task, op, target, detail, site);
    }
  }

  /**
   * Ends the file once the run has ended. The first call returns a warning if it is not complete.
   */
  public @Nullable String close(Ending ending) {
    if (closed) {
      return null;
    }
    closed = true;
    live.finish();
    format.end(ending, scheduler);
    return file.close();
  }
}
