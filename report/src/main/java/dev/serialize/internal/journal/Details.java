package dev.serialize.internal.journal;

import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Adds to events what only a full report needs: stacks, arguments, results and tasks of pools. */
final class Details {
  /** A look at a stack takes some microseconds. */
  private static final int MAX_STACKS = 8_000;

  private static final int MAX_ARGUMENTS = 4;

  /** A task that a pool's thread runs, on top of the call that was innermost when it began. */
  private record Job(Site submitted, @Nullable Call base) {}

  private record Place(Task task, Site site) {}

  private final Inspector inspector;
  private final LongPredicate wantsStacks;
  private final Map<String, Call> roots = new HashMap<>();
  private final Map<Place, Event> openCalls = new HashMap<>();

  /** {@link Site#NONE} for an object that was submitted from several lines. */
  private final Map<Shadow, Site> submissions = new HashMap<>();

  private final Map<Task, Job> jobs = new HashMap<>();
  private final Map<Task, String> coroutines = new HashMap<>();
  private int stacksLeft = MAX_STACKS;

  /** Takes the steps in which events are to have stacks. */
  Details(Inspector inspector, LongPredicate wantsStacks) {
    this.inspector = inspector;
    this.wantsStacks = wantsStacks;
  }

  void add(Event event) {
    Job job = jobs.get(event.task);
    if (stacksLeft > 0
        && wantsStacks.test(event.step)
        && Thread.currentThread() == event.task.thread
        && event.op != Op.END
        && event.op != Op.TIMEOUT) {
      stacksLeft--;
      event.call = Call.of(inspector.stack(), roots);
      event.hasStack = true;
    }
    if (job != null
        && event.job.isEmpty()
        && job.submitted != Site.NONE
        && (event.hasStack ? event.call != job.base : event.place.inProgram)) {
      event.job = nameOf(job.submitted);
    }
  }

  static String nameOf(Site submitted) {
    return "the task from ".concat(Text.plain(submitted.toString()));
  }

  /** Whether the thread runs another coroutine than when this was last asked. */
  boolean isNewCoroutine(Task task) {
    return !task.coroutine.equals(coroutines.put(task, task.coroutine));
  }

  /** The event's arguments and its result are yet to come. */
  void begun(Event call) {
    openCalls.put(new Place(call.task, call.place), call);
  }

  void value(Task task, Site site, @Nullable Object value, boolean isResult) {
    Place place = new Place(task, site);
    Event call = isResult ? openCalls.remove(place) : openCalls.get(place);
    if (call != null && isResult) {
      call.result = inspector.show(value);
    } else if (call != null
        && call.arguments.size() < Math.min(MAX_ARGUMENTS, inspector.arity(site))) {
      List<Object> more = new ArrayList<>(call.arguments);
      more.add(inspector.show(value));
      call.arguments = more;
    }
  }

  void submitted(Shadow work) {
    List<Site> stack = inspector.stack();
    Site place = stack.isEmpty() ? Site.NONE : stack.get(0);
    for (int i = stack.size() - 1; i >= 0; i--) {
      place = stack.get(i).own ? stack.get(i) : place;
    }
    Site earlier = submissions.put(work, place);
    if (earlier == null) {
      work.mentions++;
    } else if (earlier.line != place.line || !earlier.file.equals(place.file)) {
      submissions.put(work, Site.NONE);
    }
  }

  /** Returns where the work was submitted, if the thread is a pool's and that is known. */
  Site called(Task task, Shadow work) {
    Site place = submissions.get(work);
    // A coroutine has a name of its own.
    if (place == null
        || work.object != null && Site.isOfCoroutines(work.object.getClass().getName())) {
      return Site.NONE;
    }
    Call base = Call.of(inspector.stack(), roots);
    for (Call call = base; call != null; call = call.caller) {
      if (call.own) {
        return Site.NONE;
      }
    }
    jobs.put(task, new Job(place, base));
    return place;
  }
}
