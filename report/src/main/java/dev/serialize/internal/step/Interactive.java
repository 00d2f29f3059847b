package dev.serialize.internal.step;

import dev.serialize.internal.journal.Inspector;
import dev.serialize.internal.model.Candidates;
import dev.serialize.internal.model.Choice;
import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.text.UsageException;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** The strategy that asks the user, for one run of a session. */
public final class Interactive implements Strategy {
  private final Session session;
  private final Session.Host host;
  private final View view;

  @SuppressWarnings("NullAway.Init") // begin() comes before the first pick.
  private Scheduler scheduler;

  @SuppressWarnings("NullAway.Init")
  private Suggestions suggestions;

  /** Counts all that the strategy has been asked, with a real choice or without. */
  private long decision = -1;

  /** The command that is still being carried out, if any. */
  private @Nullable UserCommand standing;

  private long stopAtStep;
  private int runner;

  /** Whether it is on its way to the end of a schedule that was saved in the middle of a run. */
  private boolean resuming;

  public Interactive(Session session, Session.Host host, Inspector inspector) {
    this.session = session;
    this.host = host;
    view = new View(session.prompt, inspector);
    session.beginRun();
    resuming = !session.started && session.schedule != null && session.schedule.failure().isEmpty();
    session.started = true;
    view.silent = resuming || session.isRepeating();
  }

  /** Must watch the run. */
  public Listener listener() {
    return view.live;
  }

  /** Shows the last events of the run, which has ended. */
  public void finish() {
    view.live.finish();
  }

  @Override
  public void begin(Scheduler started) {
    scheduler = started;
    suggestions = new Suggestions(started, session.seed, session.schedule);
  }

  @Override
  public boolean isAwaitingUser() {
    return session.prompt.isWaiting();
  }

  @Override
  public Task pick(Candidates candidates, Task last) {
    ToIntFunction<Strategy> ask = strategy -> strategy.pick(candidates, last).id;
    int id =
        decide(
            Choice.Topic.THREAD,
            () -> Choice.ofThread(candidates, last, last),
            candidates.size(),
            ask);
    Task task = id == Task.CLOCK ? scheduler.clockTask : taskOr(id, last);
    // A schedule may move a clock that is no candidate; nothing else may be picked that is none.
    return task.isEnabled() || id == Task.CLOCK && scheduler.clock.hasTimers()
        ? task
        : astray(candidates.get(0));
  }

  @Override
  public Choice.Option choose(Choice choice) {
    int id =
        decide(
            choice.kind(),
            () -> choice,
            choice.options().size(),
            strategy -> strategy.choose(choice).id());
    Choice.Option option = choice.withId(id);
    return option != null ? option : astray(choice.usual());
  }

  private Task taskOr(int id, Task fallback) {
    return id < scheduler.threads.all().size() ? scheduler.threads.all().get(id) : astray(fallback);
  }

  private <T> T astray(T any) {
    scheduler.stop(Ending.inconclusive("the program did not repeat its earlier steps"));
    return any;
  }

  private int decide(
      Choice.Topic kind, Supplier<Choice> choice, int size, ToIntFunction<Strategy> ask) {
    decision++;
    int suggested = ask.applyAsInt(suggestions.strategy());
    int answer = suggested;
    boolean asks = false;
    if (session.isRepeating() && decision < session.resumeAt) {
      Long seed = session.seeds.get(decision);
      if (seed != null) {
        suggestions.follow(seed);
        suggested = ask.applyAsInt(suggestions.strategy());
      }
      answer = session.departures.getOrDefault(decision, suggested);
    } else if (scheduler.ending() == null && !isFinishing()) {
      if (kind == Choice.Topic.THREAD) {
        view.live.arrive(scheduler.current());
      }
      asks = stops(kind, size);
      if (asks) {
        answer = converse(new Question(choice.get(), suggested));
        if (session.seeds.containsKey(decision)) {
          suggested = ask.applyAsInt(suggestions.strategy());
          answer = suggested;
        }
      } else if (kind == Choice.Topic.THREAD
          && standing != null
          && standing.verb() == UserCommand.Verb.RUN) {
        answer = runner;
      }
    }
    if (answer != suggested) {
      session.departures.put(decision, answer);
      suggestions.userDeparted();
    }
    if (size > 1 || asks || decision == 0) {
      session.mark(decision);
    }
    return answer;
  }

  private boolean isFinishing() {
    return standing != null && standing.verb() == UserCommand.Verb.FINISH;
  }

  /** Whether to ask the user now. */
  private boolean stops(Choice.Topic kind, int size) {
    if (resuming) {
      resuming = suggestions.followsSchedule();
      return !resuming;
    }
    Task last = scheduler.current();
    if (standing != null
        && standing.verb() == UserCommand.Verb.RUN
        && (!last.isEnabled() || last.op.givesWay())) {
      standing = null;
    }
    if (standing == null) {
      return size > 1 || decision == session.resumeAt;
    }
    if (kind != Choice.Topic.THREAD) {
      return standing.verb() == UserCommand.Verb.RUN && kind != Choice.Topic.DELAY;
    }
    return switch (standing.verb()) {
      case NEXT -> scheduler.steps() >= stopAtStep;
      case UNTIL -> standing.isAt(view.live.place(last));
      default -> false;
    };
  }

  private int converse(Question question) {
    session.caughtUp();
    view.live.settle();
    view.silent = false;
    standing = null;
    view.show(scheduler, question);
    while (true) {
      try {
        Integer answer = obey(session.prompt.ask(question.text(view.live.names())), question);
        if (answer != null) {
          return answer;
        }
      } catch (UsageException e) {
        session.prompt.refuse(e);
      }
    }
  }

  /** Returns null if the question is still open. */
  private @Nullable Integer obey(UserCommand command, Question question) {
    if (!question.isBetweenSteps()
        && (command.verb() == UserCommand.Verb.SAVE || command.verb() == UserCommand.Verb.RUN)) {
      throw new UsageException("this is the middle of a step; answer the question first");
    }
    switch (command.verb()) {
      case PICK -> {
        return question.read(command.argument(), view.live.names());
      }
      case RUN -> {
        runner = question.read(command.argument(), view.live.names());
        standing = runner == Task.CLOCK ? null : command;
        return runner;
      }
      case NEXT, UNTIL, FINISH -> {
        stand(command);
        return question.suggested();
      }
      case SHOW -> view.show(scheduler, question);
      default -> {
        if (session.obey(command, host)) {
          scheduler.stop(
              Ending.inconclusive("stopped by the user after step " + scheduler.steps()));
          return question.suggested();
        }
      }
    }
    return null;
  }

  private void stand(UserCommand command) {
    standing = command;
    if (command.verb() == UserCommand.Verb.NEXT) {
      stopAtStep = scheduler.steps() + command.count();
    } else if (command.verb() == UserCommand.Verb.FINISH) {
      view.silent = true;
      if (!command.argument().isEmpty()) {
        session.seeds.put(decision, Long.parseLong(command.argument()));
        suggestions.follow(Long.parseLong(command.argument()));
      }
    }
  }
}
