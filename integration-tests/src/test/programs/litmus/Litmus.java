import dev.serialize.api.*;
import java.lang.invoke.*;
import java.util.*;
import java.util.concurrent.atomic.*;

/**
 * Explores small programs over two places, and prints all that their reads can return. An argument is
 * "way:program". Threads are separated by '|', and what follows '>' comes after all have been joined.
 * "x1" writes 1 to x, "x?" reads it, "F" is a full fence, and "R" and "A" are release and acquire fences.
 */
public class Litmus {
  interface Place {
    int read();
    void write(int value);
  }

  static class Box {
    static final VarHandle PLAIN;
    static final VarHandle ELEMENT = MethodHandles.arrayElementVarHandle(int[].class);
    static final AtomicIntegerFieldUpdater<Box> UPDATER = AtomicIntegerFieldUpdater.newUpdater(Box.class, "strong");
    static final sun.misc.Unsafe UNSAFE;
    static final long OFFSET;
    static int first, second;
    int plain;
    volatile int strong;

    static {
      try {
        PLAIN = MethodHandles.lookup().findVarHandle(Box.class, "plain", int.class);
        java.lang.reflect.Field field = sun.misc.Unsafe.class.getDeclaredField("theUnsafe");
        field.setAccessible(true);
        UNSAFE = (sun.misc.Unsafe) field.get(null);
        OFFSET = UNSAFE.objectFieldOffset(Box.class.getDeclaredField("plain"));
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("", e);
      }
    }
  }

  static Place place(java.util.function.IntSupplier read, java.util.function.IntConsumer write) {
    return new Place() {
      public int read() { return read.getAsInt(); }
      public void write(int value) { write.accept(value); }
    };
  }

  static Place place(String way, boolean isFirst) {
    Box box = new Box();
    int[] array = new int[2];
    AtomicInteger atomic = new AtomicInteger();
    AtomicLongArray longs = new AtomicLongArray(3);
    return switch (way) {
      case "field" -> place(() -> box.plain, v -> box.plain = v);
      case "static" -> isFirst ? place(() -> Box.first, v -> Box.first = v) : place(() -> Box.second, v -> Box.second = v);
      case "element" -> place(() -> array[1], v -> array[1] = v);
      case "handle" -> place(() -> (int) Box.PLAIN.get(box), v -> Box.PLAIN.set(box, v));
      case "unsafe" -> place(() -> Box.UNSAFE.getInt(box, Box.OFFSET), v -> Box.UNSAFE.putInt(box, Box.OFFSET, v));
      case "atomicPlain" -> place(() -> atomic.getPlain(), v -> atomic.setPlain(v));
      case "handleOpaque" -> place(() -> (int) Box.PLAIN.getOpaque(box), v -> Box.PLAIN.setOpaque(box, v));
      case "atomicOpaque" -> place(() -> atomic.getOpaque(), v -> atomic.setOpaque(v));
      case "handleRelease" -> place(() -> (int) Box.PLAIN.getAcquire(box), v -> Box.PLAIN.setRelease(box, v));
      case "elementRelease" -> place(() -> (int) Box.ELEMENT.getAcquire(array, 1), v -> Box.ELEMENT.setRelease(array, 1, v));
      case "atomicArrayRelease" -> place(() -> (int) longs.getAcquire(2), v -> longs.setRelease(2, v));
      case "atomicLazy" -> place(() -> atomic.get(), v -> atomic.lazySet(v));
      case "updaterLazy" -> place(() -> box.strong, v -> Box.UPDATER.lazySet(box, v));
      case "unsafeLazy" -> place(() -> Box.UNSAFE.getIntVolatile(box, Box.OFFSET), v -> Box.UNSAFE.putOrderedInt(box, Box.OFFSET, v));
      case "volatile" -> place(() -> box.strong, v -> box.strong = v);
      case "handleVolatile" -> place(() -> (int) Box.PLAIN.getVolatile(box), v -> Box.PLAIN.setVolatile(box, v));
      case "atomicSwap" -> place(() -> atomic.get(), v -> atomic.getAndSet(v));
      default -> throw new IllegalArgumentException(way);
    };
  }

  /** A thread's steps, worked out beforehand so that it does nothing else. */
  static Runnable steps(String text, Place x, Place y, int[] results, int[] next) {
    Runnable all = () -> { };
    for (String word : text.strip().split(" ")) {
      Place place = word.startsWith("x") ? x : y;
      int slot = word.endsWith("?") ? next[0]++ : word.length() == 2 ? word.charAt(1) - '0' : 0;
      Runnable before = all, step = word.equals("F") ? () -> VarHandle.fullFence()
          : word.equals("R") ? () -> VarHandle.releaseFence()
          : word.equals("A") ? () -> VarHandle.acquireFence()
          : word.endsWith("?") ? () -> results[slot] = place.read()
          : word.isEmpty() ? () -> { } : () -> place.write(slot);
      all = () -> { before.run(); step.run(); };
    }
    return all;
  }

  static void play(String way, String program) throws InterruptedException {
    Place x = place(way, true), y = place(way, false);
    int[] results = new int[8], next = {0};
    String[] parts = (program + ">").split(">", -1);
    List<Thread> threads = new ArrayList<>();
    for (String text : parts[0].split("\\|")) threads.add(new Thread(steps(text, x, y, results, next)));
    Runnable last = steps(parts[1], x, y, results, next);
    for (Thread thread : threads) thread.start();
    for (Thread thread : threads) thread.join();
    last.run();
    for (int i = 0; i < next[0]; i++) System.out.print(results[i]);
  }

  public static void main(String[] args) {
    for (String argument : args) {
      String way = argument.split(":")[0], program = argument.split(":")[1];
      Result result = Serialize.with("strategy=reach,memory=weak,races=off").run(() -> play(way, program));
      System.out.println(argument + " " + new TreeSet<>(result.outcomes().keySet()) + (result.complete() ? "" : " " + result));
    }
  }
}
