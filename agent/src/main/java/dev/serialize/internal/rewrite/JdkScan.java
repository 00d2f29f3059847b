package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ACC_NATIVE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.MONITORENTER;

import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.jdk.JdkTypes;
import dev.serialize.internal.jdk.SystemCall;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.ClassReader;

/**
 * Finds the methods of a JDK class that may need a hook, from the raw bytes. Parsing every method
 * of every class would be most of the agent's start-up time. It may find too much, never too
 * little.
 */
final class JdkScan {
  private static final int FIELD_REF = 9;
  private static final int INTERFACE_METHOD_REF = 11;

  /** The names of the members that some hook or substitute is about. */
  private static final Set<String> NAMES =
      new HashSet<>(
          List.of(
              "wait notify notifyAll sleep yield onSpinWait holdsLock isVirtual nanoTime currentTimeMillis"
                  .split(" ")));

  static {
    NAMES.addAll(List.of("identityHashCode", "hashCode", "availableProcessors"));
    NAMES.addAll(Singleton.BY_FIELD.keySet());
    for (JdkName name :
        List.of(
            JdkName.PARK,
            JdkName.UNPARK,
            JdkName.INSTANT_CLOCK,
            JdkName.CARRIER_THREAD,
            JdkName.SET_SALT,
            JdkName.SET_REVERSE)) {
      NAMES.add(name.member());
    }
  }

  private final byte[] bytes;
  private final ClassReader reader;
  private final char[] buffer;
  private final boolean isForSystemCalls;
  private final boolean[] wanted;
  private final Set<String> methods = new HashSet<>();
  private boolean waits;
  private boolean sleeps;

  JdkScan(byte[] classFile, ClassReader reader) {
    this(classFile, reader, false);
  }

  /** Finds those that may make a {@link SystemCall}, and no others. */
  static JdkScan ofSystemCalls(byte[] classFile, ClassReader reader) {
    return new JdkScan(classFile, reader, true);
  }

  private JdkScan(byte[] classFile, ClassReader reader, boolean isForSystemCalls) {
    this.isForSystemCalls = isForSystemCalls;
    bytes = classFile;
    this.reader = reader;
    buffer = new char[reader.getMaxStringLength()];
    wanted = new boolean[reader.getItemCount()];
    for (int i = 1; i < wanted.length; i++) {
      int item = reader.getItem(i);
      if (item > 0 && bytes[item - 1] >= FIELD_REF && bytes[item - 1] <= INTERFACE_METHOD_REF) {
        int member = reader.getItem(reader.readUnsignedShort(item + 2));
        String name = reader.readUTF8(member, buffer);
        if (isForSystemCalls) {
          wanted[i] =
              SystemCall.of(
                      reader.readClass(item, buffer), name, reader.readUTF8(member + 2, buffer))
                  != null;
        } else if (NAMES.contains(name)) {
          wanted[i] = !reader.readClass(item, buffer).equals("java/lang/String");
          waits |= name.equals("wait");
          sleeps |= name.equals("sleep");
        }
      }
    }
    int offset = reader.header + 8 + 2 * reader.readUnsignedShort(reader.header + 6);
    scanMembers(scanMembers(offset));
  }

  /** A still quicker look, for {@link ClassHashPass}. */
  static boolean hashesAnyObject(byte[] classFile, ClassReader reader) {
    char[] text = new char[reader.getMaxStringLength()];
    for (int i = 1; i < reader.getItemCount(); i++) {
      int item = reader.getItem(i);
      if (item > 0
          && classFile[item - 1] > FIELD_REF
          && classFile[item - 1] <= INTERFACE_METHOD_REF) {
        String name = reader.readUTF8(reader.getItem(reader.readUnsignedShort(item + 2)), text);
        if (name.endsWith("ashCode")
            && ClassHashPass.mayHashClass(reader.readClass(item, text), name)) {
          return true;
        }
      }
    }
    return false;
  }

  boolean findsAnything() {
    return !methods.isEmpty() || JdkTypes.isThread(String.valueOf(reader.getSuperName()));
  }

  boolean findsIn(String method, String descriptor) {
    return methods.contains(method + descriptor);
  }

  /** Whether the class calls {@code Object.wait}. */
  boolean waits() {
    return waits;
  }

  /** Whether it calls that or {@code Thread.sleep}. */
  boolean blocks() {
    return waits || sleeps;
  }

  /** Goes through the fields, or the methods, and returns the offset after them. */
  private int scanMembers(int start) {
    int offset = start + 2;
    for (int members = reader.readUnsignedShort(start); members > 0; members--) {
      int member = offset;
      boolean found =
          !isForSystemCalls
              && (reader.readUnsignedShort(member) & (ACC_SYNCHRONIZED | ACC_STATIC | ACC_NATIVE))
                  == ACC_SYNCHRONIZED;
      offset += 8;
      for (int attributes = reader.readUnsignedShort(member + 6); attributes > 0; attributes--) {
        if (!found && reader.readUTF8(offset, buffer).equals("Code")) {
          found = scanCode(offset + 14, offset + 14 + reader.readInt(offset + 10));
        }
        offset += 6 + reader.readInt(offset + 2);
      }
      if (found) {
        methods.add(reader.readUTF8(member + 2, buffer) + reader.readUTF8(member + 4, buffer));
      }
    }
    return offset;
  }

  /** Takes every byte for an opcode, which is quicker than finding out which ones are. */
  private boolean scanCode(int from, int to) {
    for (int i = from; i + 2 < to; i++) {
      int opcode = bytes[i] & 0xff;
      if (opcode >= GETSTATIC && opcode <= INVOKEINTERFACE) {
        int index = (bytes[i + 1] & 0xff) << 8 | bytes[i + 2] & 0xff;
        if (index < wanted.length && wanted[index]) {
          return true;
        }
      } else if (opcode == MONITORENTER
          && !isForSystemCalls
          && (bytes[i - 2] == DUP || bytes[i - 3] == DUP)) {
        return true;
      }
    }
    return false;
  }
}
