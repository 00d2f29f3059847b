package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.F_FULL;
import static org.objectweb.asm.Opcodes.F_SAME;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IMUL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V1_6;

import dev.serialize.internal.jdk.JdkCall;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Trait;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/** One method under rewriting: its original instructions, and ways to add to them. */
final class Body {
  final ClassNode owner;
  final MethodNode method;
  final Shapes shapes;
  final Scope scope;

  /** Whether it is the program's code rather than the JDK's. */
  final boolean inProgram;

  /** The instructions before any pass ran. Passes walk these, so none sees another's additions. */
  final AbstractInsnNode[] code;

  /** The first local variable that the original does not use. */
  final int scratch;

  /**
   * In a method of a JDK object: the local variable that is 1 if this call is open. Otherwise -1.
   */
  int openSlot = -1;

  /** Whether it is in one of the user's own classes. */
  boolean own;

  /** Whether its accesses get the hooks for stale reads. */
  boolean weak;

  /** Its reads on which alone the end of a loop depends. */
  Set<AbstractInsnNode> onlyExits = Set.of();

  /** Its writes with which a race does no harm. */
  Set<AbstractInsnNode> sound = Set.of();

  /** By slot: the index of the one instruction that puts an object there. Made on demand. */
  @Nullable Map<Integer, Integer> assignments;

  private final Numbering sites;
  private final int[] lines;
  private final @Nullable Callee[] callees;
  private final String className;
  private final long key;
  private final Map<Long, Integer> turns = new HashMap<>();

  Body(
      ClassNode owner,
      MethodNode method,
      Shapes shapes,
      Scope scope,
      Numbering sites,
      boolean inProgram) {
    this.owner = owner;
    this.method = method;
    this.shapes = shapes;
    this.scope = scope;
    this.sites = sites;
    this.inProgram = inProgram;
    code = method.instructions.toArray();
    scratch = method.maxLocals;
    className = owner.name.replace('/', '.');
    key = Rng.mix(owner.name.hashCode(), method.name.hashCode());
    callees = new Callee[code.length];
    lines = new int[code.length];
    int line = 0;
    for (int i = 0; i < code.length; i++) {
      if (code[i] instanceof LineNumberNode number) {
        if (line == 0) {
          Arrays.fill(lines, 0, i, number.line);
        }
        line = number.line;
      }
      lines[i] = line;
    }
  }

  static boolean isReturn(AbstractInsnNode insn) {
    return insn.getOpcode() >= IRETURN && insn.getOpcode() <= RETURN;
  }

  /** The first real instruction at or after a node. */
  static @Nullable AbstractInsnNode real(@Nullable AbstractInsnNode from) {
    AbstractInsnNode insn = from;
    while (insn != null && insn.getOpcode() < 0) {
      insn = insn.getNext();
    }
    return insn;
  }

  /** Where the call at an index goes. Several passes ask. */
  Callee callee(int index) {
    Callee callee = callees[index];
    if (callee == null) {
      MethodInsnNode call = (MethodInsnNode) code[index];
      callee = Callee.of(shapes, scope, call.owner, call.name, call.desc);
      callees[index] = callee;
    }
    return callee;
  }

  int line(int index) {
    return lines[index];
  }

  boolean is(int access) {
    return (method.access & access) != 0;
  }

  /** The opcode of the original instruction at an index; negative if there is none. */
  int opcode(int index) {
    return index >= 0 && index < code.length ? code[index].getOpcode() : -1;
  }

  /** The index of the real instruction before this one, or -1. */
  int previous(int index) {
    int i = index - 1;
    while (i >= 0 && opcode(i) < 0) {
      i--;
    }
    return i;
  }

  /**
   * The index from which the method's own object may be passed to a hook. In a constructor, that
   * follows its call of another constructor.
   */
  int constructedFrom() {
    int unconstructed = method.name.equals("<init>") ? 1 : 0;
    int i = 0;
    for (; unconstructed > 0 && i < code.length; i++) {
      if (code[i] instanceof MethodInsnNode call && call.name.equals("<init>")) {
        unconstructed--;
      } else if (opcode(i) == NEW) {
        unconstructed++;
      }
    }
    return i;
  }

  CodeSite siteAt(int number) {
    return sites.siteAt(number);
  }

  int classNumber(String name) {
    return sites.classNumber(shapes, name);
  }

  /** Registers a site at an original instruction and returns its number. */
  int site(int index, Op op) {
    return site(index, op, "", "", "");
  }

  /** For a call. */
  int site(int index, Op op, JdkCall call) {
    int number = site(index, op, call.type, call.method, call.descriptor);
    CodeSite site = siteAt(number);
    site.call = call;
    site.trait = site.trait == Trait.NONE ? call.trait : site.trait;
    return number;
  }

  int site(int index, Op op, String declarer, String subject, String descriptor) {
    int line = lines[index];
    String file = owner.sourceFile == null ? className : owner.sourceFile;
    // Not by its index, which a coverage agent would shift, but by its turn among its like in a
    // line.
    long alike = Rng.mix(key + subject.hashCode(), line);
    long place = Rng.mix(alike, turns.merge(alike + op.ordinal(), 1, Integer::sum));
    Site site = new Site(className, file, line, subject, place, inProgram);
    CodeSite added = new CodeSite(site, op, declarer.replace('/', '.'), descriptor);
    added.inside = openSlot >= 0;
    added.own = own;
    added.method = method.name;
    if (inProgram) {
      Holders.name(this, index, added);
    } else {
      added.trait = JdkCall.traitInside(owner.name, subject);
    }
    added.sound = !sound.isEmpty() && sound.contains(code[index]);
    added.isOnlyExit = !onlyExits.isEmpty() && onlyExits.contains(code[index]);
    added.isOfGetter = weak && op == Op.READ && isGetter(index);
    return sites.add(added);
  }

  /** Whether the method does nothing but return what this instruction reads. */
  private boolean isGetter(int index) {
    int before = previous(index);
    return (before < 0 || previous(before) < 0)
        && opcode(index + 1) >= IRETURN
        && opcode(index + 1) < RETURN;
  }

  /** Pushes a site's number; inside a JDK object, 0 unless the call is open. */
  Code push(int site, Code into) {
    return openSlot < 0 ? into.push(site) : into.push(site).load(Type.INT_TYPE, openSlot).op(IMUL);
  }

  void before(AbstractInsnNode insn, Code added) {
    // Frames name an uninitialized object by the label of its NEW, so nothing may come between.
    if (insn.getOpcode() == NEW) {
      after(insn, added);
    } else {
      method.instructions.insertBefore(insn, added.list);
    }
  }

  /** Adds code that takes a copy of the object whose field an instruction reads or writes. */
  void beforeField(FieldInsnNode field, Code takesObject) {
    boolean write = field.getOpcode() == Opcodes.PUTFIELD;
    Type type = Type.getType(field.desc);
    Code added = write ? new Code().store(type, scratch) : new Code();
    added.op(Opcodes.DUP).list.add(takesObject.list);
    if (write) {
      forget(type, scratch, added.load(type, scratch));
    }
    before(field, added);
  }

  /**
   * Adds code that takes a copy of a call's argument of this number, or with -1 of its receiver.
   */
  void showOperand(AbstractInsnNode call, String descriptor, int number, Code takesObject) {
    Code added = new Code();
    Arguments arguments = stash(descriptor, added);
    (number < 0 ? added.op(Opcodes.DUP) : arguments.load(number, added)).list.add(takesObject.list);
    before(call, arguments.release(added));
  }

  void after(AbstractInsnNode insn, Code added) {
    method.instructions.insert(insn, added.list);
  }

  void replace(AbstractInsnNode insn, Code replacement) {
    before(insn, replacement);
    method.instructions.remove(insn);
  }

  /** Adds code that runs before all else, at the method's first line. */
  void atStart(Code added) {
    if (lines.length > 0 && lines[0] > 0) {
      LabelNode start = new LabelNode();
      added.list.insert(new LineNumberNode(lines[0], start));
      added.list.insert(start);
      showParametersFrom(start);
    }
    method.instructions.insert(added.list);
  }

  /** A debugger that stops at the method's first line must already see the parameters. */
  private void showParametersFrom(LabelNode start) {
    AbstractInsnNode node = method.localVariables == null ? null : method.instructions.getFirst();
    for (; node != null && node.getOpcode() < 0; node = node.getNext()) {
      for (LocalVariableNode variable : method.localVariables) {
        variable.start = variable.start == node ? start : variable.start;
      }
    }
  }

  /** Begins a void method with code that leaves a boolean, and returns at once if that is true. */
  void returnIf(Code test) {
    LabelNode goOn = new LabelNode();
    test.add(new JumpInsnNode(IFEQ, goOn)).op(RETURN).add(goOn);
    if (hasFrames()) {
      test.add(new FrameNode(F_SAME, 0, null, 0, null));
    }
    // The original may begin with a frame of its own, and two cannot share an offset.
    atStart(test.op(NOP));
  }

  /**
   * Begins a method with code that leaves an object, and returns that at once unless it is null.
   */
  void returnIfNotNull(Code result) {
    LabelNode goOn = new LabelNode();
    result
        .op(Opcodes.DUP)
        .add(new JumpInsnNode(Opcodes.IFNULL, goOn))
        .op(Opcodes.ARETURN)
        .add(goOn);
    result.add(new FrameNode(Opcodes.F_SAME1, 0, null, 1, new Object[] {Code.OBJECT}));
    atStart(result.op(Opcodes.POP));
  }

  /**
   * Puts the method between two pieces of code, the second as a {@code finally}.
   *
   * @param leave makes the second piece, given the index of the instruction that it precedes
   * @param usesThis whether that piece uses local 0
   */
  void wrap(Code enter, IntFunction<Code> leave, boolean usesThis) {
    LabelNode start = new LabelNode();
    LabelNode handler = new LabelNode();
    Set<AbstractInsnNode> originals = Collections.newSetFromMap(new IdentityHashMap<>());
    for (int i = 0; i < code.length; i++) {
      if (isReturn(code[i])) {
        originals.add(code[i]);
        before(code[i], leave.apply(i));
      }
    }
    for (AbstractInsnNode insn : method.instructions.toArray()) {
      if (isReturn(insn) && !originals.contains(insn)) {
        before(insn, leave.apply(0));
      }
    }
    atStart(enter.add(start));
    method.instructions.add(handler);
    if (hasFrames()) {
      Object[] locals = usesThis ? new Object[] {owner.name} : new Object[0];
      method.instructions.add(
          new FrameNode(F_FULL, locals.length, locals, 1, new Object[] {"java/lang/Throwable"}));
    }
    method.instructions.add(leave.apply(code.length - 1).op(ATHROW).list);
    method.tryCatchBlocks.add(new TryCatchBlockNode(start, handler, handler, null));
  }

  private boolean hasFrames() {
    return (owner.version & 0xffff) >= V1_6;
  }

  /** Moves a call's arguments from the stack into scratch variables. */
  Arguments stash(MethodInsnNode call, Code into) {
    return stash(call.desc, into);
  }

  Arguments stash(String descriptor, Code into) {
    return stash(descriptor, scratch, into);
  }

  /** Takes the first variable that is free. */
  static Arguments stash(String descriptor, int first, Code into) {
    Arguments arguments = new Arguments(Type.getArgumentTypes(descriptor), first);
    for (int i = arguments.types.length - 1; i >= 0; i--) {
      into.store(arguments.types[i], arguments.slots[i]);
    }
    return arguments;
  }

  /** Clears a scratch variable, if it holds an object. */
  static void forget(Type type, int slot, Code into) {
    if (type.getSort() >= Type.ARRAY) {
      into.op(ACONST_NULL).storeRef(slot);
    }
  }

  /** The arguments of a call while they are in scratch variables. */
  static final class Arguments {
    final Type[] types;

    /** One more than there are arguments: the last is the first slot that is still free. */
    final int[] slots;

    private Arguments(Type[] types, int first) {
      this.types = types;
      slots = new int[types.length + 1];
      slots[0] = first;
      for (int i = 0; i < types.length; i++) {
        slots[i + 1] = slots[i] + types[i].getSize();
      }
    }

    int free() {
      return slots[types.length];
    }

    Code load(int index, Code into) {
      return into.load(types[index], slots[index]);
    }

    /**
     * Restores them for the last time. A copy left behind would keep an object from the collector.
     */
    Code release(Code into) {
      restore(into);
      for (int i = 0; i < types.length; i++) {
        forget(types[i], slots[i], into);
      }
      return into;
    }

    Code restore(Code into) {
      for (int i = 0; i < types.length; i++) {
        load(i, into);
      }
      return into;
    }
  }
}
