package dev.serialize.internal.debug;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * Keeps the code that a debugger calls out of the schedule. Such a call runs on the program's own
 * thread, so from inside the JVM it looks like the program. From here it can be told apart, and for
 * as long as it lasts we tell the agent that no thread is under control.
 */
final class Evaluations {
  /** InvokeMethod of a class, an interface and an object, and NewInstance of a class. */
  private static final Set<Integer> CALLS = Set.of(0x0303, 0x0501, 0x0906, 0x0304);

  /** Fields of the bridge, by class. Building the jar relocates these names with their classes. */
  private static final Map<String, String> FIELDS =
      Map.of(
          "dev.serialize.internal.bridge.Gate",
          "holder",
          "dev.serialize.internal.bridge.LoopHooks",
          "changed");

  private static final long PATIENCE_MILLIS = 5000;

  private final Debuggee debuggee;

  /** The ids of the calls under way. A breakpoint in one lets the debugger begin another. */
  private final Set<Integer> open = new HashSet<>();

  private final Map<Debuggee.StaticField, byte[]> saved = new HashMap<>();

  Evaluations(Debuggee debuggee) {
    this.debuggee = debuggee;
  }

  /** Comes before a command of the debugger's is passed on, and always on the same thread. */
  void before(Packet command) throws IOException {
    if (command.isReply() || !CALLS.contains(command.code()) || joinsOpenCall(command)) {
      return;
    }
    // Without our lock, which the thread that delivers the replies takes too.
    Map<Debuggee.StaticField, byte[]> values = new HashMap<>();
    for (Map.Entry<String, String> name : FIELDS.entrySet()) {
      Debuggee.StaticField field = debuggee.find(name.getKey(), name.getValue());
      if (field != null) {
        byte[] value = debuggee.get(field);
        values.put(field, value);
        debuggee.set(field, new byte[value.length]);
      }
    }
    synchronized (this) {
      saved.putAll(values);
      open.add(command.id());
    }
  }

  private synchronized boolean joinsOpenCall(Packet command) {
    if (open.isEmpty()) {
      return false;
    }
    open.add(command.id());
    return true;
  }

  /** Comes before a packet of the JVM's is passed on, and so before the debugger can resume. */
  synchronized void after(Packet reply) throws IOException {
    if (reply.isReply() && open.remove(reply.id()) && open.isEmpty()) {
      for (Map.Entry<Debuggee.StaticField, byte[]> entry : saved.entrySet()) {
        debuggee.set(entry.getKey(), entry.getValue());
      }
      saved.clear();
      notifyAll();
    }
  }

  /** Returns false if a call does not end, so that the run cannot be given its control back. */
  synchronized boolean awaitEnd() throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(PATIENCE_MILLIS);
    while (!open.isEmpty() && deadline - System.nanoTime() > 0) {
      wait(PATIENCE_MILLIS / 10);
    }
    return open.isEmpty();
  }
}
