package dev.serialize.internal.toy;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Enumerates a toy's behaviours by brute force, from the language's rules and without the model.
 */
public final class Oracle {
  private static final int RUNNING = 0;
  private static final int WAITING = 1;
  private static final int NOTIFIED = 2;

  public final Set<String> outcomes = new TreeSet<>();
  public final Set<String> sequences = new TreeSet<>();

  private final Toy toy;
  private final Set<String> seen = new HashSet<>();

  /** Owners are by monitor, counted from 1; the rest is by thread. */
  private record State(
      Memory memory, List<Integer> owners, List<Integer> modes, BitSet permits, BitSet interrupts) {
    State copy() {
      return new State(
          memory.copy(),
          new ArrayList<>(owners),
          new ArrayList<>(modes),
          (BitSet) permits.clone(),
          (BitSet) interrupts.clone());
    }
  }

  public Oracle(Toy toy) {
    this.toy = toy;
    int count = toy.threads().size();
    visit(
        new State(
            new Memory(count),
            Collections.nCopies(Toy.OBJECTS, 0),
            Collections.nCopies(count, RUNNING),
            new BitSet(),
            new BitSet()));
  }

  private void visit(State state) {
    if (!seen.add(
        state.memory.outcome()
            + state.memory.sequence()
            + state.owners
            + state.modes
            + state.permits
            + state.interrupts)) {
      return;
    }
    List<State> successors = new ArrayList<>();
    for (int thread = 0; thread < toy.threads().size(); thread++) {
      if (state.memory.counters[thread] < toy.threads().get(thread).size()) {
        successors.addAll(step(state.copy(), thread));
      }
    }
    if (successors.isEmpty()) {
      outcomes.add(state.memory.outcome());
      sequences.add(state.memory.sequence());
    }
    successors.forEach(this::visit);
  }

  private List<State> step(State state, int thread) {
    Memory memory = state.memory;
    Toy.Instruction instruction = toy.threads().get(thread).get(memory.counters[thread]++);
    int object = instruction.operand();
    boolean enabled = true;
    switch (instruction.kind()) {
      case LOCK -> enabled = lock(state, thread, object);
      case UNLOCK -> state.owners.set(object, 0);
      case WAIT -> enabled = await(state, thread, object);
      case NOTIFY -> {
        List<State> choices = new ArrayList<>();
        if (waiters(state).stream().allMatch(state.interrupts::get)) {
          choices.add(state);
        }
        for (int waiter : waiters(state)) {
          State choice = state.copy();
          choice.modes.set(waiter, NOTIFIED);
          choice.memory.note("n", true, waiter);
          choices.add(choice);
        }
        return choices;
      }
      case NOTIFY_ALL -> {
        List<State> choices = new ArrayList<>(List.of(state));
        for (int waiter : waiters(state)) {
          List<State> left =
              state.interrupts.get(waiter) ? choices.stream().map(State::copy).toList() : List.of();
          choices.forEach(choice -> choice.modes.set(waiter, NOTIFIED));
          choices.addAll(left);
        }
        return choices;
      }
      case PARK -> {
        enabled = state.permits.get(thread) || state.interrupts.get(thread);
        state.permits.clear(thread);
        memory.note("u" + thread, true, "park");
      }
      case UNPARK -> {
        state.permits.set(object);
        memory.note("u" + object, true, thread);
      }
      case INTERRUPT -> state.interrupts.set(object);
      default -> {
        enabled = instruction.kind() != Toy.Kind.ACQUIRE || memory.permits[object] > 0;
        memory.apply(thread, instruction);
      }
    }
    return enabled ? List.of(state) : List.of();
  }

  private static boolean lock(State state, int thread, int monitor) {
    state.memory.note("m" + monitor, true, thread);
    return state.owners.set(monitor, thread + 1) == 0;
  }

  private static boolean await(State state, int thread, int monitor) {
    int mode = state.modes.get(thread);
    boolean interrupted = mode != NOTIFIED && state.interrupts.get(thread);
    if (interrupted) {
      state.interrupts.clear(thread);
      state.memory.registers[thread] = Toy.fold(state.memory.registers[thread], 7);
    } else if (mode == RUNNING) {
      state.owners.set(monitor, 0);
      state.modes.set(thread, WAITING);
      state.memory.counters[thread]--;
      return true;
    }
    state.modes.set(thread, RUNNING);
    return mode == RUNNING || (mode == NOTIFIED || interrupted) && lock(state, thread, monitor);
  }

  /** An interrupted thread may or may not have left the wait set. Toys wait on monitor 0 only. */
  private static List<Integer> waiters(State state) {
    return IntStream.range(0, state.modes.size())
        .filter(thread -> state.modes.get(thread) == WAITING)
        .boxed()
        .toList();
  }
}
