package dev.serialize.internal.rewrite;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.ACC_VOLATILE;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.ICONST_M1;
import static org.objectweb.asm.Opcodes.IFLE;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.IF_ICMPLE;
import static org.objectweb.asm.Opcodes.IF_ICMPLT;
import static org.objectweb.asm.Opcodes.IINC;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKEDYNAMIC;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.JSR;
import static org.objectweb.asm.Opcodes.LADD;
import static org.objectweb.asm.Opcodes.LDC;
import static org.objectweb.asm.Opcodes.LSUB;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;

import dev.serialize.internal.jdk.Jumps;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/** The instructions from a label to the last jump back to it, and what kind of loop they make. */
final class Loop {
  /** A longer loop is taken to keep state without a look. */
  private static final int MAX_ANALYZED = 600;

  final int head;
  final List<Integer> backJumps = new ArrayList<>();

  /** Whether it keeps nothing in local variables from turn to turn, but perhaps a count. */
  boolean stateless;

  boolean counts;

  /** The local variables in which it counts. */
  final BitSet countSlots = new BitSet();

  private final Body body;
  private final Map<LabelNode, Integer> positions;

  Loop(Body body, Map<LabelNode, Integer> positions, int head) {
    this.body = body;
    this.positions = positions;
    this.head = head;
  }

  int end() {
    return backJumps.get(backJumps.size() - 1);
  }

  boolean contains(int index) {
    return index >= head && index <= end();
  }

  int position(LabelNode label) {
    return requireNonNull(positions.get(label));
  }

  /** Whether it is a plain {@code for} loop over a range, which ends by itself. */
  boolean isCounted() {
    int step = body.previous(end());
    while (AccessPass.isProbe(body, step)) {
      step = body.previous(step - 3);
    }
    int slot = step < 0 ? -1 : incrementedSlot(step);
    if (backJumps.size() > 1
        || body.opcode(end()) != GOTO
        || slot < 0
        || !(Body.real(body.code[head]) instanceof VarInsnNode first && first.var == slot)) {
      return false;
    }
    int exits = 0;
    for (int i = head; i < step; i++) {
      if (storedSlot(i) == slot || Body.isReturn(body.code[i])) {
        return false;
      }
      for (LabelNode target : Jumps.targets(body.code[i])) {
        int opcode = body.opcode(i);
        boolean ordering =
            opcode >= IFLT && opcode <= IFLE || opcode >= IF_ICMPLT && opcode <= IF_ICMPLE;
        if (!contains(position(target)) && (!ordering || ++exits > 1)) {
          return false;
        }
      }
    }
    return exits == 1;
  }

  void analyze() {
    if (end() - head > MAX_ANALYZED) {
      return;
    }
    BitSet seen = new BitSet();
    for (int i = head; i <= end(); i++) {
      int slot = storedSlot(i);
      if (body.opcode(i) == JSR) {
        return;
      }
      if (slot >= 0 && !seen.get(slot)) {
        seen.set(slot);
        if (isMereCount(slot)) {
          counts = true;
          countSlots.set(slot);
        } else if (isReadBeforeWritten(slot)) {
          return;
        }
      }
    }
    stateless = true;
  }

  /**
   * Whether the instruction ends {@code field++} on a plain field that nothing in the loop can read
   * otherwise. No other thread could rely on seeing such a count.
   */
  boolean isCountInField(int index) {
    if (!(body.code[index] instanceof FieldInsnNode write) || !isIncrement(index, write)) {
      return false;
    }
    for (int i = head; i <= end(); i++) {
      boolean reads =
          body.code[i] instanceof FieldInsnNode read
              && read.name.equals(write.name)
              && (read.getOpcode() == GETFIELD || read.getOpcode() == GETSTATIC);
      boolean mayRead =
          body.code[i] instanceof MethodInsnNode call
              && !Scope.startsWithAny(
                  call.owner,
                  Code.THREAD,
                  "java/util/concurrent/atomic/",
                  "java/util/concurrent/locks/");
      if (mayRead || body.opcode(i) == INVOKEDYNAMIC || reads && !isIncrement(i + 3, write)) {
        return false;
      }
    }
    Shape declarer = body.shapes.declarerOfField(write.owner, write.name);
    return declarer != null && (declarer.fields.getOrDefault(write.name, 0) & ACC_VOLATILE) == 0;
  }

  private boolean isIncrement(int index, FieldInsnNode field) {
    int store = body.opcode(index);
    return (store == PUTFIELD || store == PUTSTATIC)
        && addsConstant(index)
        && body.code[index - 3] instanceof FieldInsnNode read
        && read.name.equals(field.name)
        && ((FieldInsnNode) body.code[index]).name.equals(field.name);
  }

  /** Whether the value that the instruction stores is another plus or minus a constant. */
  private boolean addsConstant(int index) {
    int operator = body.opcode(index - 1);
    int operand = body.opcode(index - 2);
    return (operator == IADD || operator == LADD || operator == ISUB || operator == LSUB)
        && operand >= ICONST_M1
        && operand <= LDC;
  }

  private int storedSlot(int index) {
    int opcode = body.opcode(index);
    if (opcode == IINC) {
      return ((IincInsnNode) body.code[index]).var;
    }
    return opcode >= ISTORE && opcode <= ASTORE ? ((VarInsnNode) body.code[index]).var : -1;
  }

  private boolean loads(int index, int slot) {
    int opcode = body.opcode(index);
    return opcode >= ILOAD && opcode <= ALOAD && ((VarInsnNode) body.code[index]).var == slot;
  }

  /** The slot if the instruction completes {@code slot += constant}, or -1. */
  private int incrementedSlot(int index) {
    int slot = storedSlot(index);
    if (body.opcode(index) == IINC) {
      return slot;
    }
    return slot >= 0 && addsConstant(index) && loads(index - 3, slot) ? slot : -1;
  }

  /** Whether the loop does nothing with the variable but add to it. */
  boolean isMereCount(int slot) {
    for (int i = head; i <= end(); i++) {
      if (loads(i, slot) && (body.opcode(i + 3) == IINC || incrementedSlot(i + 3) != slot)
          || storedSlot(i) == slot && incrementedSlot(i) != slot) {
        return false;
      }
    }
    return true;
  }

  /** The variables that hold an object as a turn begins, and that the loop uses. */
  BitSet roots() {
    BitSet seen = new BitSet();
    BitSet roots = new BitSet();
    for (int i = head; i <= end(); i++) {
      if (body.code[i] instanceof VarInsnNode load
          && load.getOpcode() == ALOAD
          && !seen.get(load.var)) {
        seen.set(load.var);
        roots.set(load.var, isReadBeforeWritten(load.var));
      }
    }
    return roots;
  }

  private boolean isReadBeforeWritten(int slot) {
    BitSet reached = new BitSet();
    Deque<Integer> open = new ArrayDeque<>(List.of(head));
    while (!open.isEmpty()) {
      int i = open.pop();
      if (!contains(i) || reached.get(i)) {
        continue;
      }
      reached.set(i);
      if (loads(i, slot) || body.opcode(i) == IINC && storedSlot(i) == slot) {
        return true;
      }
      for (TryCatchBlockNode block : body.method.tryCatchBlocks) {
        if (position(block.start) <= i && i < position(block.end)) {
          open.push(position(block.handler));
        }
      }
      if (storedSlot(i) != slot) {
        for (LabelNode target : Jumps.targets(body.code[i])) {
          open.push(position(target));
        }
        if (Jumps.fallsThrough(body.code[i])) {
          open.push(i + 1);
        }
      }
    }
    return false;
  }

  /**
   * If the loop's one way out tests one value against a constant: the index of its source, or -1.
   */
  int onlyExit() {
    List<Integer> exits = new ArrayList<>();
    for (int i = head; i <= end(); i++) {
      boolean leaves =
          Body.isReturn(body.code[i])
              || body.opcode(i) == Opcodes.ATHROW
              || i == end() && Jumps.fallsThrough(body.code[i]);
      if (leaves
          || Jumps.targets(body.code[i]).stream().anyMatch(target -> !contains(position(target)))) {
        exits.add(i);
      }
    }
    int test = exits.size() == 1 ? body.opcode(exits.get(0)) : -1;
    boolean isOfOneValue =
        test >= Opcodes.IFEQ && test <= IFLE || test == Opcodes.IFNULL || test == Opcodes.IFNONNULL;
    int source = exits.size() == 1 ? exits.get(0) - 1 : -1;
    if (test >= Opcodes.IF_ICMPEQ && test <= IF_ICMPLE || body.opcode(source) == Opcodes.LCMP) {
      source -= body.opcode(source) == Opcodes.LCMP ? 2 : 1;
      isOfOneValue = body.opcode(source + 1) >= ICONST_M1 && body.opcode(source + 1) <= LDC;
    }
    // What a handler catches may end the loop too.
    boolean isGuarded =
        body.method.tryCatchBlocks.stream()
            .anyMatch(
                block ->
                    block.type != null
                        && !contains(position(block.handler))
                        && position(block.start) <= end()
                        && position(block.end) > head);
    return isOfOneValue && !isGuarded ? source : -1;
  }
}
