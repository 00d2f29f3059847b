package dev.serialize.internal.jdk;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;

/** The members of one class file, read from its bytes: much quicker than parsing or loading it. */
final class ClassMembers {
  private static final int NAME_AND_TYPE = 12;

  private final byte[] bytes;
  private final ClassReader reader;
  private final char[] buffer;

  /** Where each field and method begins. */
  private final List<Integer> members = new ArrayList<>();

  ClassMembers(byte[] classFile) {
    bytes = classFile;
    reader = new ClassReader(classFile);
    buffer = new char[reader.getMaxStringLength()];
    int offset = reader.header + 8 + 2 * reader.readUnsignedShort(reader.header + 6);
    for (int table = 0; table < 2; table++) {
      int count = reader.readUnsignedShort(offset);
      for (offset += 2; count > 0; count--) {
        members.add(offset);
        int attributes = reader.readUnsignedShort(offset + 6);
        for (offset += 8; attributes > 0; attributes--) {
          offset += 6 + reader.readInt(offset + 2);
        }
      }
    }
  }

  boolean has(Row row) {
    return row.member.isEmpty() || (row.isUsed ? uses(row) : declares(row));
  }

  private boolean declares(Row row) {
    for (int member : members) {
      int access = reader.readUnsignedShort(member);
      boolean fits =
          row.isPatched
              ? (access & (Opcodes.ACC_NATIVE | Opcodes.ACC_ABSTRACT)) == 0
              : row.isStatic == ((access & Opcodes.ACC_STATIC) != 0);
      if (fits
          && isNamed(member + 2, row)
          && reader.readUTF8(member + 4, buffer).startsWith(row.descriptor)) {
        return true;
      }
    }
    return false;
  }

  private boolean uses(Row row) {
    for (int i = 1; i < reader.getItemCount(); i++) {
      int item = reader.getItem(i);
      if (item > 0 && bytes[item - 1] == NAME_AND_TYPE && isNamed(item, row)) {
        return true;
      }
    }
    return false;
  }

  /** Looks at the first letter before it decodes the name. */
  private boolean isNamed(int offset, Row row) {
    return bytes[reader.getItem(reader.readUnsignedShort(offset)) + 2] == row.member.charAt(0)
        && row.names(reader.readUTF8(offset, buffer));
  }
}
