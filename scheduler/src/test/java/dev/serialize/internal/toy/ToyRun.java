package dev.serialize.internal.toy;

import dev.serialize.internal.model.Ending;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Rules;
import dev.serialize.internal.model.RunOver;
import dev.serialize.internal.model.Scheduler;
import dev.serialize.internal.model.Shadow;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Strategy;
import dev.serialize.internal.model.Switcher;
import dev.serialize.internal.model.Synchronizer;
import dev.serialize.internal.model.Task;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;

/** One run of a toy on the model, as the agent would make it. */
public final class ToyRun implements Switcher {
  private static final ExecutorService CARRIERS =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task);
            thread.setDaemon(true);
            return thread;
          });

  public final Scheduler scheduler;
  public final Memory memory;

  private final Toy toy;
  private final Semaphore idle = new Semaphore(0);
  private final Set<Task> suspended = new LinkedHashSet<>();
  private final List<Shadow> threads = new ArrayList<>();
  private final List<Shadow> monitors = new ArrayList<>();
  private final List<Shadow> semaphores = new ArrayList<>();
  private final Shadow data = named(new Object(), 1);

  public ToyRun(Toy toy, Rules rules, Strategy strategy, Listener... listeners) {
    this.toy = toy;
    memory = new Memory(toy.threads().size());
    List<Listener> all = new ArrayList<>(List.of(listeners));
    all.add(new Notifies());
    scheduler = new Scheduler(rules, strategy, this, all);
    for (int i = 0; i < Toy.OBJECTS; i++) {
      monitors.add(named(new Object(), 10 + i));
      semaphores.add(named(new Object(), 20 + i));
      semaphores.get(i).synchronizer = new Permits(i);
    }
    resume(scheduler.begin(new Shadow(new Thread("main"))));
    idle.acquireUninterruptibly();
    for (Task task : List.copyOf(suspended)) {
      resume(task);
      idle.acquireUninterruptibly();
    }
  }

  public static Rules rules(Rules.Mode mode, boolean plainPoints) {
    return new Rules(mode, plainPoints, 0, false, 0, Long.MAX_VALUE);
  }

  private static Shadow named(Object object, long lineage) {
    Shadow shadow = new Shadow(object);
    shadow.lineage = lineage;
    return shadow;
  }

  @Override
  public void transfer(Task from, Task to) {
    suspended.add(from);
    resume(to);
    ((Semaphore) from.carrier).acquireUninterruptibly();
  }

  private void resume(Task task) {
    if (suspended.remove(task)) {
      ((Semaphore) task.carrier).release();
    } else {
      task.carrier = new Semaphore(0);
      CARRIERS.execute(() -> live(task));
    }
  }

  private void live(Task task) {
    Task next = null;
    try {
      scheduler.threads.begun(task);
      if (task.id == 0) {
        main(task);
      } else {
        interpret(task, task.id - 1);
      }
      scheduler.threads.end(task);
      if (task.id == 0) {
        Task jvm = scheduler.threads.becomeJvm(task);
        scheduler.threads.awaitShutdown(jvm, Scheduler.FOREVER);
        throw scheduler.threads.halt(jvm, 0, Site.NONE, false);
      }
      next = scheduler.threads.successor();
    } catch (RunOver over) {
      // The run has its ending.
    } catch (RuntimeException e) {
      scheduler.stop(Ending.inconclusive(e + " at " + e.getStackTrace()[0]));
    }
    if (next == null) {
      idle.release();
    } else {
      resume(next);
    }
  }

  private void main(Task main) {
    for (int i = 0; i < toy.threads().size(); i++) {
      threads.add(named(new Thread("t" + i), 30 + i));
      scheduler.threads.start(main, threads.get(i), false, Site.NONE);
    }
    for (Shadow thread : threads) {
      scheduler.threads.join(main, thread, Scheduler.FOREVER, site(-1, 0, ""));
    }
  }

  private static Site site(int thread, int index, String subject) {
    return new Site("Toy", "t" + thread, index + 1, subject, Rng.mix(thread, index), true);
  }

  private void interpret(Task task, int thread) {
    List<Toy.Instruction> code = toy.threads().get(thread);
    while (memory.counters[thread] < code.size()) {
      Toy.Instruction instruction = code.get(memory.counters[thread]);
      perform(
          task,
          thread,
          instruction,
          site(thread, memory.counters[thread], "x" + instruction.operand()));
      memory.counters[thread]++;
    }
  }

  private void perform(Task task, int thread, Toy.Instruction instruction, Site site) {
    int object = instruction.operand();
    switch (instruction.kind()) {
      case LOCK -> scheduler.monitors.enter(task, monitors.get(object), site);
      case UNLOCK -> scheduler.monitors.exit(task, monitors.get(object), site);
      case WAIT -> {
        if (!scheduler.monitors.await(task, monitors.get(object), Scheduler.FOREVER, site)) {
          memory.registers[thread] = Toy.fold(memory.registers[thread], 7);
        }
      }
      case NOTIFY -> scheduler.monitors.notifyOne(task, monitors.get(object), site);
      case NOTIFY_ALL -> scheduler.monitors.notifyAll(task, monitors.get(object), site);
      case PARK -> {
        scheduler.parking.park(task, null, false, Scheduler.FOREVER, site);
        memory.note("u" + thread, true, "park");
      }
      case UNPARK -> {
        scheduler.parking.unpark(task, threads.get(object), site);
        memory.note("u" + object, true, thread);
      }
      case INTERRUPT -> scheduler.threads.interrupt(task, threads.get(object).task, site);
      case ACQUIRE, RELEASE -> semaphore(task, thread, instruction, site);
      case SKIP -> memory.apply(thread, instruction);
      default -> {
        Op op = Op.valueOf(instruction.kind().name());
        if (!op.isPlainAccess() || scheduler.rules.plainPoints()) {
          scheduler.perform(task, op, data, op.isPlainAccess() ? object : 8 + object, site);
        } else {
          scheduler.emit(task, op, data, object, site);
        }
        memory.apply(thread, instruction);
      }
    }
  }

  /**
   * Works under guards only: it has no queue, and an acquire that finds no permit never returns.
   */
  private void semaphore(Task task, int thread, Toy.Instruction instruction, Site site) {
    Shadow semaphore = semaphores.get(instruction.operand());
    int need = instruction.kind() == Toy.Kind.ACQUIRE ? 1 : 0;
    scheduler.calls.begin(task, Op.CALL, semaphore, need, site);
    while (memory.permits[instruction.operand()] < need) {
      scheduler.parking.park(task, semaphore, false, Scheduler.FOREVER, Site.NONE);
    }
    memory.apply(thread, instruction);
    scheduler.calls.end(task, semaphore, false);
  }

  private final class Notifies implements Listener {
    @Override
    public void event(Task task, Op op, Shadow target, long detail, Site site) {
      if (op == Op.NOTIFY && detail >= 0) {
        memory.note("n", true, detail - 1);
      } else if (op == Op.ENTER || op == Op.WAKE) {
        memory.note("m" + monitors.indexOf(target), true, task.id - 1);
      }
    }
  }

  private final class Permits implements Synchronizer {
    private final int index;

    Permits(int index) {
      this.index = index;
    }

    @Override
    public int level() {
      return memory.permits[index];
    }

    @Override
    public Thread owner() {
      return null;
    }

    @Override
    public boolean isWantedBy(Thread thread) {
      return false;
    }

    @Override
    public String typeName() {
      return "Semaphore";
    }
  }
}
