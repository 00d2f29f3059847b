package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ACC_ABSTRACT;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_INTERFACE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.INVOKEDYNAMIC;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MULTIANEWARRAY;
import static org.objectweb.asm.Opcodes.NEWARRAY;

import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** What one class declares, read from its class file. */
public final class Shape {
  final String name;
  final @Nullable String superName;
  final List<String> interfaces;
  final int access;
  final @Nullable String sourceMap;

  /** Access flags by name. */
  final Map<String, Integer> fields = new HashMap<>();

  /** Access flags by name and descriptor. */
  final Map<String, Integer> methods = new HashMap<>();

  /** The static fields that are not compile-time constants, each with its descriptor, in order. */
  public final Map<String, String> variables = new LinkedHashMap<>();

  /** Whether the JVM initializes this interface along with the classes that implement it. */
  public final boolean hasDefaultMethods;

  /** Whether its static state can differ between runs, or its initializer has effects. */
  public final boolean hasState;

  /** By method name and descriptor: the local variables that only count the turns of loops. */
  public final Map<String, BitSet> countSlots = new ConcurrentHashMap<>();

  /** By the name of each method that stands in for a method reference: what that refers to. */
  public final Map<String, Handle> references = new ConcurrentHashMap<>();

  /** The calls on which alone the end of a loop depends, each as {@link #poll} names it. */
  public final Set<String> polls = ConcurrentHashMap.newKeySet();

  /** Whether its initializer has been moved, to be run again in each run. */
  public volatile boolean isReset;

  /** That of the class file which it was read from. */
  final long checksum;

  Shape(ClassNode node, long checksum) {
    this.checksum = checksum;
    name = node.name;
    superName = node.superName;
    interfaces = node.interfaces;
    access = node.access;
    sourceMap = node.sourceDebug;
    boolean mutable = false;
    for (FieldNode field : node.fields) {
      fields.put(field.name, field.access);
      boolean isFinal = (field.access & ACC_FINAL) != 0;
      if ((field.access & ACC_STATIC) != 0
          && !(isFinal && field.value != null)
          && !isCoverage(field.name)) {
        variables.put(field.name, field.desc);
        mutable |= !isFinal;
      }
    }
    boolean defaults = false;
    for (MethodNode method : node.methods) {
      methods.put(method.name + method.desc, method.access);
      defaults |= (method.access & (ACC_ABSTRACT | ACC_STATIC)) == 0;
      mutable |= method.name.equals("<clinit>") && !makesOnlyConstants(node, method);
    }
    hasDefaultMethods = defaults && isInterface();
    hasState = mutable;
  }

  /** JaCoCo's members, which must keep what they gather across runs. */
  static boolean isCoverage(String member) {
    return member.startsWith("$jacoco");
  }

  public static String poll(String caller, int line, String callee) {
    return caller + ':' + line + ':' + callee;
  }

  boolean isInterface() {
    return (access & ACC_INTERFACE) != 0;
  }

  public boolean declares(String method, String descriptor) {
    return methods.containsKey(method + descriptor);
  }

  public boolean isFinal(String field) {
    return (fields.getOrDefault(field, 0) & ACC_FINAL) != 0;
  }

  /** Whether the method is one that only an enum's initializer calls. */
  static boolean makesEnumConstants(ClassNode node, MethodNode method) {
    return "java/lang/Enum".equals(node.superName)
        && (method.name.equals("<init>") || method.name.equals("$values"));
  }

  /** True for the initializers of assertion flags and of enums that hold only constants. */
  private static boolean makesOnlyConstants(ClassNode node, MethodNode initializer) {
    boolean isEnum = "java/lang/Enum".equals(node.superName);
    for (MethodNode method : node.methods) {
      if (method == initializer || makesEnumConstants(node, method)) {
        for (AbstractInsnNode insn : method.instructions) {
          if (!isConstant(insn, node.name, isEnum)) {
            return false;
          }
        }
      }
    }
    for (FieldNode field : node.fields) {
      if (isEnum && (field.access & ACC_FINAL) == 0 && !isCoverage(field.name)) {
        return false;
      }
    }
    return true;
  }

  private static boolean isConstant(AbstractInsnNode insn, String self, boolean isEnum) {
    if (insn instanceof MethodInsnNode call) {
      return call.name.equals("desiredAssertionStatus")
          || isCoverage(call.name)
          || isEnum
              && (call.owner.equals(self)
                      && (call.name.equals("<init>") || call.name.equals("$values"))
                  || call.owner.equals("java/lang/Enum"));
    }
    if (insn instanceof FieldInsnNode field) {
      return field.owner.equals(self)
          && !(field.desc.startsWith("[") && !field.name.endsWith("$VALUES"));
    }
    if (insn instanceof TypeInsnNode type) {
      return isEnum && type.desc.equals(self);
    }
    if (insn instanceof JumpInsnNode jump) {
      AbstractInsnNode next = jump;
      while (next != null && next != jump.label) {
        next = next.getNext();
      }
      return next != null;
    }
    int opcode = insn.getOpcode();
    return opcode != INVOKEDYNAMIC
        && opcode != NEWARRAY
        && opcode != MULTIANEWARRAY
        && opcode != MONITORENTER
        && opcode != ATHROW;
  }
}
