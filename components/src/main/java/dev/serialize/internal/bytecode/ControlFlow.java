package dev.serialize.internal.bytecode;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.jdk.Jumps;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/** The jumps of a method, leaving exceptions aside. */
public final class ControlFlow {
  private ControlFlow() {}

  /** The source line of an instruction, or 0. */
  public static int line(AbstractInsnNode instruction) {
    for (AbstractInsnNode at = instruction; at != null; at = at.getPrevious()) {
      if (at instanceof LineNumberNode number) {
        return number.line;
      }
    }
    return 0;
  }

  /** The first real instruction from here on, or null. */
  public static @Nullable AbstractInsnNode real(@Nullable AbstractInsnNode from) {
    AbstractInsnNode at = from;
    while (at != null && at.getOpcode() < 0) {
      at = at.getNext();
    }
    return at;
  }

  public static boolean leaves(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    return opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN || opcode == Opcodes.ATHROW;
  }

  /** All that can come after an instruction, which includes itself only in a loop. */
  public static Set<AbstractInsnNode> after(AbstractInsnNode start) {
    return reachable(start, ControlFlow::successors);
  }

  /** The nodes of any graph to which one or more edges lead from the start, nearest first. */
  public static <T> Set<T> reachable(T start, Function<T, List<T>> edges) {
    Set<T> reached = new LinkedHashSet<>();
    for (Deque<T> open = new ArrayDeque<>(List.of(start)); !open.isEmpty(); ) {
      edges.apply(open.remove()).stream().filter(reached::add).forEach(open::add);
    }
    return reached;
  }

  /** The calls that a method makes. */
  public static Stream<MethodInsnNode> calls(MethodNode method) {
    return Stream.of(method.instructions.toArray())
        .filter(MethodInsnNode.class::isInstance)
        .map(MethodInsnNode.class::cast);
  }

  /** The instructions that share a loop with this one; none if it is in no loop. */
  public static List<AbstractInsnNode> loopAround(AbstractInsnNode instruction) {
    Set<AbstractInsnNode> later = after(instruction);
    Map<AbstractInsnNode, List<AbstractInsnNode>> before = new HashMap<>();
    for (AbstractInsnNode from : later) {
      successors(from)
          .forEach(to -> before.computeIfAbsent(to, unused -> new ArrayList<>()).add(from));
    }
    Set<AbstractInsnNode> earlier =
        reachable(instruction, to -> before.getOrDefault(to, List.of()));
    return later.stream().filter(earlier::contains).toList();
  }

  /** Whether a thread that gets here stays for ever: no way out, and nothing that could throw. */
  public static boolean isEndless(AbstractInsnNode instruction) {
    Set<AbstractInsnNode> later = after(instruction);
    return later.contains(instruction) && later.stream().allMatch(ControlFlow::isHarmless);
  }

  /** Whether the class has a loop at that line, and all that it has there are endless. */
  public static boolean isEndless(ClassNode type, int line) {
    boolean found = false;
    for (MethodNode method : type.methods) {
      for (AbstractInsnNode instruction : method.instructions) {
        if (instruction instanceof JumpInsnNode jump
            && method.instructions.indexOf(jump.label) < method.instructions.indexOf(jump)
            && (line(jump) == line || line(requireNonNull(real(jump.label))) == line)) {
          if (!isEndless(jump)) {
            return false;
          }
          found = true;
        }
      }
    }
    return found;
  }

  private static boolean isHarmless(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    if (opcode == Opcodes.GETFIELD) {
      AbstractInsnNode source = instruction.getPrevious();
      source = source.getOpcode() == Opcodes.DUP ? source.getPrevious() : source;
      return source instanceof VarInsnNode local && local.var == 0;
    }
    boolean mayThrow =
        opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD
            || opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE
            || opcode >= Opcodes.IDIV && opcode <= Opcodes.DREM
            || opcode >= Opcodes.INVOKEVIRTUAL && opcode <= Opcodes.MULTIANEWARRAY;
    return !mayThrow && !leaves(instruction);
  }

  private static List<AbstractInsnNode> successors(AbstractInsnNode instruction) {
    List<AbstractInsnNode> next = new ArrayList<>(Jumps.targets(instruction));
    if (Jumps.fallsThrough(instruction) && instruction.getNext() != null) {
      next.add(instruction.getNext());
    }
    return next;
  }
}
