package dev.serialize.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The tasks that can take the next step, in an order that depends on the schedule alone. */
public final class Candidates {
  private Task[] tasks = new Task[8];
  private int size;
  private final List<Task> processes = new ArrayList<>(0);

  /** Runnable tasks that a higher priority keeps from the choice that is being made. */
  private final List<Task> outranked = new ArrayList<>(0);

  public int size() {
    return size;
  }

  public Task get(int index) {
    return tasks[index];
  }

  /** The candidates by id, so with the clock first if it is one. */
  public List<Task> sorted() {
    List<Task> sorted = new ArrayList<>(Arrays.asList(tasks).subList(0, size));
    sorted.sort(Comparator.comparingInt(task -> task.id));
    return sorted;
  }

  /** Has a strategy pick as if some of the candidates, but not all, could not run. */
  public Task pickWithout(List<Task> hidden, Strategy strategy, Task last) {
    for (int i = 0; i < hidden.size(); i++) {
      remove(hidden.get(i));
    }
    Task next = strategy.pick(this, last);
    for (int i = 0; i < hidden.size(); i++) {
      add(hidden.get(i));
    }
    return next;
  }

  /** The first of the environment's processes that can go on. They are kept apart from the rest. */
  @Nullable Task process() {
    return processes.isEmpty() ? null : processes.get(0);
  }

  void setOutrankedAside() {
    int highest = 0;
    for (int i = 0; i < size; i++) {
      highest = Math.max(highest, tasks[i].thread.getPriority());
    }
    for (int i = size - 1; i >= 0; i--) {
      if (tasks[i].thread.getPriority() < highest) {
        outranked.add(tasks[i]);
        remove(tasks[i]);
      }
    }
  }

  void restoreOutranked() {
    if (!outranked.isEmpty()) {
      outranked.forEach(this::add);
      outranked.clear();
    }
  }

  void add(Task task) {
    if (task.slot < 0 && task.isProcess) {
      task.slot = 0;
      processes.add(task);
    } else if (task.slot < 0) {
      if (size == tasks.length) {
        tasks = Arrays.copyOf(tasks, 2 * size);
      }
      task.slot = size;
      tasks[size++] = task;
    }
  }

  void remove(Task task) {
    if (task.isProcess) {
      processes.remove(task);
      task.slot = -1;
    } else if (task.slot >= 0) {
      Task last = tasks[--size];
      tasks[task.slot] = last;
      last.slot = task.slot;
      task.slot = -1;
    }
  }
}
