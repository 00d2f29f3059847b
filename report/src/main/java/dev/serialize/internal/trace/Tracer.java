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
import dev.serialize.internal.report.Board;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The listener behind {@code trace=FILE}. */
public final class Tracer implements Listener {
  private final TraceFile file;
  private final Board board;
  private final Format format;
  private @Nullable Task running;
  private boolean closed;

  @SuppressWarnings("NullAway.Init") // begin() comes before all else.
  private Scheduler scheduler;

  /** Takes the options of the run, for the head of the file. */
  public Tracer(Path path, String options, Inspector inspector) {
    file = new TraceFile(path);
    board = new Board(inspector, this::tell);
    format =
        path.toString().toLowerCase(Locale.ROOT).endsWith(".json")
            ? new ChromeFormat(file, board.names(), options)
            : new TextFormat(file, board, options);
  }

  private void tell(Event event, String words) {
    format.event(event, words);
  }

  @Override
  public void begin(Scheduler started) {
    scheduler = started;
    board.begin(started);
  }

  @Override
  public boolean seesAllAccesses() {
    return true;
  }

  @Override
  public void step(Task task) {
    if (file.isOpen()) {
      if (running != null) {
        board.arrive(running);
      }
      board.step(task);
      format.step(task, scheduler);
      running = task;
    }
  }

  @Override
  public void event(Task task, Op op, @Nullable Shadow target, long detail, Site site) {
    if (file.isOpen()) {
      board.event(task, op, target, detail, site);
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
    board.finish();
    format.end(ending, scheduler);
    return file.close();
  }
}
