package dev.serialize.internal.toy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What a toy has computed so far, and in which order it used each object. */
public final class Memory {
  final int[] counters;
  final int[] registers;
  final int[] plain = new int[Toy.OBJECTS];
  final int[] volatiles = new int[Toy.OBJECTS];
  final int[] permits = {1, 0};

  /** By object: its writers in order, with the readers between two of them sorted. */
  private final Map<String, List<String>> orders = new TreeMap<>();

  Memory(int threads) {
    counters = new int[threads];
    registers = new int[threads];
  }

  Memory copy() {
    Memory copy = new Memory(counters.length);
    int[][] from = {counters, registers, plain, volatiles, permits};
    int[][] to = {copy.counters, copy.registers, copy.plain, copy.volatiles, copy.permits};
    for (int i = 0; i < from.length; i++) {
      System.arraycopy(from[i], 0, to[i], 0, from[i].length);
    }
    orders.forEach((object, order) -> copy.orders.put(object, new ArrayList<>(order)));
    return copy;
  }

  void note(String object, boolean write, Object who) {
    List<String> order = orders.computeIfAbsent(object, unused -> new ArrayList<>());
    int run = order.size();
    while (!write && run > 0 && order.get(run - 1).startsWith("r")) {
      run--;
    }
    order.add((write ? "w" : "r") + who);
    Collections.sort(order.subList(run, order.size()));
  }

  /** Performs an instruction that cannot block and is not about monitors or threads. */
  void apply(int thread, Toy.Instruction instruction) {
    int object = instruction.operand();
    switch (instruction.kind()) {
      case READ, VOLATILE_READ, WRITE, VOLATILE_WRITE -> {
        boolean isVolatile = instruction.kind().name().startsWith("VOLATILE");
        boolean write = instruction.kind().name().endsWith("WRITE");
        int[] cells = isVolatile ? volatiles : plain;
        note((isVolatile ? "v" : "p") + object, write, thread);
        if (write) {
          cells[object] = Toy.valueOf(thread, registers[thread]);
        } else {
          registers[thread] = Toy.fold(registers[thread], cells[object]);
        }
      }
      case ACQUIRE, RELEASE -> {
        note("s" + object, true, thread);
        permits[object] += instruction.kind() == Toy.Kind.ACQUIRE ? -1 : 1;
      }
      case SKIP -> counters[thread] += registers[thread] % 2 == 1 ? object : 0;
      default -> throw new IllegalArgumentException(instruction.toString());
    }
  }

  /** The values, and where each thread stopped, which tells a deadlock from an end. */
  public String outcome() {
    return Arrays.deepToString(new int[][] {counters, registers, plain, volatiles, permits});
  }

  /** The synchronization sequence. */
  public String sequence() {
    return orders.toString();
  }
}
