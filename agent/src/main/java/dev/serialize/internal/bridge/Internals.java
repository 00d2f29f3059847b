package dev.serialize.internal.bridge;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import jdk.internal.misc.Unsafe;
import jdk.internal.misc.VM;
import org.jspecify.annotations.Nullable;

/** The agent's way to the JDK's internals, so that none need be opened to the program. */
public final class Internals {
  static final Unsafe UNSAFE = Unsafe.getUnsafe();

  /** The offset of a thread's scoped values, or -1. */
  public static long scopedValues = -1;

  private Internals() {}

  /** The offset of a static field is within its class object. */
  public static long offset(Field field) {
    return Modifier.isStatic(field.getModifiers())
        ? UNSAFE.staticFieldOffset(field)
        : UNSAFE.objectFieldOffset(field);
  }

  /**
   * The offset of an instance field that the class itself declares, or -1. Loads no other class.
   */
  public static long offset(Class<?> type, String field) {
    Thread thread = Thread.currentThread();
    Object bindings = scopedValues > 0 ? UNSAFE.getReference(thread, scopedValues) : null;
    try {
      return UNSAFE.objectFieldOffset(type, field);
    } catch (InternalError absent) {
      // The JVM drops a thread's scoped values whenever it throws such an error.
      if (scopedValues > 0) {
        UNSAFE.putReference(thread, scopedValues, bindings);
      }
      return -1;
    }
  }

  public static long arrayScale(Class<?> type) {
    return UNSAFE.arrayIndexScale(type);
  }

  /** The offset of the first element of such an array. */
  public static long arrayBase(Class<?> type) {
    // The return type of this method differs between JDK releases.
    try {
      Method base = Unsafe.class.getMethod("arrayBaseOffset", Class.class);
      return ((Number) base.invoke(UNSAFE, type)).longValue();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("no Unsafe.arrayBaseOffset", e);
    }
  }

  public static @Nullable Object getReference(Object base, long offset) {
    return UNSAFE.getReference(base, offset);
  }

  public static void putReference(Object base, long offset, @Nullable Object value) {
    UNSAFE.putReference(base, offset, value);
  }

  public static int getInt(Object base, long offset) {
    return UNSAFE.getInt(base, offset);
  }

  public static void putInt(Object base, long offset, int value) {
    UNSAFE.putInt(base, offset, value);
  }

  public static long getLong(Object base, long offset) {
    return UNSAFE.getLong(base, offset);
  }

  public static void putLong(Object base, long offset, long value) {
    UNSAFE.putLong(base, offset, value);
  }

  /** Reads a field or element whose descriptor begins with the given character. */
  public static @Nullable Object get(Object base, long offset, char type) {
    return switch (type) {
      case 'Z' -> Boolean.valueOf(UNSAFE.getBoolean(base, offset));
      case 'B' -> Byte.valueOf(UNSAFE.getByte(base, offset));
      case 'C' -> Character.valueOf(UNSAFE.getChar(base, offset));
      case 'S' -> Short.valueOf(UNSAFE.getShort(base, offset));
      case 'I' -> Integer.valueOf(UNSAFE.getInt(base, offset));
      case 'J' -> Long.valueOf(UNSAFE.getLong(base, offset));
      case 'F' -> Float.valueOf(UNSAFE.getFloat(base, offset));
      case 'D' -> Double.valueOf(UNSAFE.getDouble(base, offset));
      default -> UNSAFE.getReference(base, offset);
    };
  }

  /** Writes a field whose descriptor begins with the given character. */
  public static void put(Object base, long offset, char type, @Nullable Object value) {
    if (value == null) {
      UNSAFE.putReference(base, offset, null);
      return;
    }
    switch (type) {
      case 'Z' -> UNSAFE.putBoolean(base, offset, (Boolean) value);
      case 'B' -> UNSAFE.putByte(base, offset, (Byte) value);
      case 'C' -> UNSAFE.putChar(base, offset, (Character) value);
      case 'S' -> UNSAFE.putShort(base, offset, (Short) value);
      case 'I' -> UNSAFE.putInt(base, offset, (Integer) value);
      case 'J' -> UNSAFE.putLong(base, offset, (Long) value);
      case 'F' -> UNSAFE.putFloat(base, offset, (Float) value);
      case 'D' -> UNSAFE.putDouble(base, offset, (Double) value);
      default -> UNSAFE.putReference(base, offset, value);
    }
  }

  /** Copies bytes. A null base makes its offset an address. */
  public static void copy(
      @Nullable Object from, long fromOffset, @Nullable Object to, long toOffset, int count) {
    UNSAFE.copyMemory(from, fromOffset, to, toOffset, count);
  }

  public static void free(long address) {
    UNSAFE.freeMemory(address);
  }

  /** Makes an object without running a constructor. */
  public static Object allocate(Class<?> type) {
    try {
      return UNSAFE.allocateInstance(type);
    } catch (InstantiationException e) {
      throw new IllegalArgumentException(e);
    }
  }

  public static void initialize(Class<?> type) {
    UNSAFE.ensureClassInitialized(type);
  }

  /** Parks the calling thread for real; for ever if the time is 0. */
  public static void park(long nanos) {
    UNSAFE.park(false, nanos);
  }

  public static void unpark(Thread thread) {
    UNSAFE.unpark(thread);
  }

  /** The options that the JVM was started with. */
  public static String[] jvmOptions() {
    String[] options = VM.getRuntimeArguments();
    return options == null ? new String[0] : options;
  }

  /** Throws a checked exception undeclared. Declared to return, so that callers can throw it. */
  public static Error rethrow(Throwable thrown) {
    UNSAFE.throwException(thrown);
    return new AssertionError(thrown);
  }
}
