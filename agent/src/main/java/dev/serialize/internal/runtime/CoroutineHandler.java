package dev.serialize.internal.runtime;

import dev.serialize.internal.bridge.CoroutineHooks;
import dev.serialize.internal.bridge.InitHooks;
import dev.serialize.internal.bridge.StackRoom;
import dev.serialize.internal.model.Listener;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Task;
import dev.serialize.internal.rewrite.CodeSite;
import dev.serialize.internal.rewrite.Sites;
import dev.serialize.internal.runtime.Coroutines.Coroutine;
import org.jspecify.annotations.Nullable;

/** Kotlin's coroutines, from the bridge to {@link Coroutines} and to the threads that run them. */
final class CoroutineHandler implements CoroutineHooks.Handler {
  /** A call that has begun, and the one that its thread was in. */
  private record Begun(Coroutines.@Nullable Position caller, Site outer) {}

  /** A suspending function that a thread runs, and what the thread did before. */
  record Turn(Coroutines.@Nullable Position position, String outer, Site outerCall) {}

  @Override
  public void created(Object completion) {
    StackRoom.forOperation();
    // A restored initializer would not count its coroutines or note its calls.
    InitHooks.impure = true;
    Run.current.coroutines().created(completion, Run.current.running.task.coroutineCall);
  }

  @Override
  public Object call(@Nullable Object receiver, @Nullable Object continuation, int number) {
    StackRoom.forOperation();
    InitHooks.impure = true;
    Run run = Run.current;
    Task task = run.running.task;
    CodeSite site = Sites.get(number);
    Begun begun =
        new Begun(run.coroutines().call(receiver, continuation, site), task.coroutineCall);
    task.coroutineCall = site;
    return begun;
  }

  @Override
  public void returned(Object token, @Nullable Object result) {
    Begun begun = (Begun) token;
    Run.current.running.task.coroutineCall = begun.outer;
    if (begun.caller != null && !isSuspension(result)) {
      Run.current.coroutines().resume(begun.caller, result);
    }
  }

  @Override
  public void resume(Object frame, @Nullable Object result) {
    StackRoom.forOperation();
    Run run = Run.current;
    Task task = run.running.task;
    Turn turn = new Turn(run.coroutines().find(frame), task.coroutine, task.coroutineCall);
    run.running.turns.add(turn);
    if (turn.position != null) {
      run.coroutines().resume(turn.position, result);
      Coroutine coroutine = turn.position.coroutine();
      coroutine.runners++;
      task.coroutine = coroutine.name;
      task.coroutineCall = coroutine.calls == null ? Site.NONE : coroutine.calls.site();
      for (Listener listener : run.listeners) {
        listener.resumed(task);
      }
    }
  }

  @Override
  public void left(@Nullable Object result) {
    Run run = Run.current;
    // The report needs the coroutines as they were before the run unwound.
    if (!run.isOver()) {
      Turn turn = run.running.turns.remove(run.running.turns.size() - 1);
      run.running.task.coroutine = turn.outer;
      run.running.task.coroutineCall = turn.outerCall;
      if (turn.position != null) {
        turn.position.coroutine().runners--;
        if (!isSuspension(result)) {
          run.coroutines().finish(turn.position);
        }
      }
    }
  }

  private static boolean isSuspension(@Nullable Object result) {
    return result instanceof Enum<?> constant && constant.name().equals("COROUTINE_SUSPENDED");
  }
}
