package dev.serialize.internal.review;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bytecode.ControlFlow;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** What the methods of a component do, and under which locks. The review's steps judge these. */
final class Facts {
  /** Calls that are followed in all. */
  static final int MAX_CALLS = 20_000;

  private static final Pattern UNSAFE =
      Pattern.compile(
          Symbol.NEW
              + "java/(util/(ArrayList|LinkedList|ArrayDeque|PriorityQueue|BitSet|(Linked|Identity|Weak)?Hash(Map|Set)|Tree(Map|Set)|EnumMap)|lang/StringBuilder)");
  private static final Pattern CHANGES =
      Pattern.compile(
          "(add|put|remove|poll|offer|set|compute|replace|retain|append|insert|delete).*|push|pop|clear|merge|sort|flip");

  /**
   * A use of a field, or of the array or collection in it.
   *
   * @param variable a symbol, with "[]" after it for the contents
   */
  record Use(String variable, boolean writes, List<String> held, Remark.Spot spot) {}

  /** A lock is taken while others are held. */
  record Taking(String lock, List<String> held, boolean inCallee, Remark.Spot spot) {}

  /**
   * A call of wait, notify or their kin.
   *
   * @param lock what must be held for it; empty if that is not known
   * @param looped whether it, or a call that leads to it, is in a loop
   */
  record Signal(
      MethodInsnNode call,
      Component.Member member,
      String target,
      String lock,
      List<String> held,
      boolean looped) {
    boolean waits() {
      return call.name.equals("wait") || call.name.startsWith("await");
    }

    Remark.Spot spot() {
      return member.spot(call);
    }
  }

  final Set<Use> uses = new LinkedHashSet<>();
  final Set<Taking> takings = new LinkedHashSet<>();
  final Set<Signal> signals = new LinkedHashSet<>();

  /** Assignments of fields after construction, whether or not those are volatile. */
  final Map<String, Remark.Spot> assigned = new LinkedHashMap<>();

  /** The findings of all steps. */
  final Set<Remark> remarks = new LinkedHashSet<>();

  /** Whether calls were left out, being too deep or too many. */
  boolean partial;

  private final Component component;
  private final LockFlow flow;
  private final Set<List<Object>> visited = new HashSet<>();
  private final Deque<MethodNode> stack = new ArrayDeque<>();

  Facts(Component component) {
    this.component = component;
    List<LockFlow.Activation> spawned = new ArrayList<>();
    Component.members(component.classes).stream()
        .filter(Component.Member::isInitializer)
        .forEach(member -> initialize(member, spawned));
    flow = new LockFlow(component);
    component.entries().forEach(member -> visit(entry(member, Symbol.THIS), false));
    component.workers().forEach(member -> visit(entry(member, "worker"), false));
    spawned.forEach(call -> visit(call, false));
  }

  void remark(int step, String failureClass, Remark.Spot spot, String message) {
    remarks.add(new Remark(step, failureClass, spot, message));
  }

  private LockFlow.Activation entry(Component.Member member, String receiver) {
    List<String> arguments =
        new ArrayList<>(member.has(Opcodes.ACC_STATIC) ? List.of() : List.of(receiver));
    int others = 0;
    for (Type type : Type.getArgumentTypes(member.method().desc)) {
      boolean own = component.isOwn(type) && !member.isInitializer();
      arguments.add(own ? Symbol.OTHER + (others++ == 0 ? "" : others) : "");
    }
    return new LockFlow.Activation(member, arguments, List.of());
  }

  /** Notes what a constructor stores in final or private fields, and the threads that it makes. */
  private void initialize(Component.Member member, List<LockFlow.Activation> spawned) {
    // Twice, so that a field that is set from another one sees what that stands for.
    for (int pass = 0; pass < 2; pass++) {
      List<LockFlow.@Nullable State> states =
          new LockFlow(component).states(entry(member, Symbol.THIS));
      for (int i = 0; i < states.size(); i++) {
        LockFlow.State state = states.get(i);
        AbstractInsnNode instruction = member.method().instructions.get(i);
        if (state != null
            && instruction instanceof FieldInsnNode field
            && isWrite(field)
            && field.desc.length() > 1) {
          String value = state.peek(0);
          FieldNode declared = component.declaration(field);
          boolean fixed = declared != null && (declared.access & Opcodes.ACC_FINAL) != 0;
          if (fixed
              || value.startsWith(Symbol.NEW)
              || value.equals(Symbol.THIS)
              || field.desc.startsWith("Ljava/util/concurrent/locks/")) {
            component.initial.put(variable(field, state), value);
          }
        } else if (state != null
            && pass == 1
            && instruction instanceof InvokeDynamicInsnNode lambda
            && isSpawned(lambda)) {
          Optional.ofNullable(body(lambda, state)).ifPresent(spawned::add);
        }
      }
    }
  }

  private static boolean isWrite(FieldInsnNode field) {
    return field.getOpcode() == Opcodes.PUTFIELD || field.getOpcode() == Opcodes.PUTSTATIC;
  }

  /** The symbol of the field; empty if its object is not the component's. */
  private String variable(FieldInsnNode field, LockFlow.State state) {
    if (field.getOpcode() == Opcodes.GETSTATIC || field.getOpcode() == Opcodes.PUTSTATIC) {
      return component.isOwn(Type.getObjectType(field.owner)) ? component.staticName(field) : "";
    }
    String owner = state.peek(isWrite(field) ? 1 : 0);
    return isShared(owner) ? owner + "." + field.name : "";
  }

  private boolean isShared(String symbol) {
    return Symbol.isIn(symbol, Symbol.THIS)
        || Symbol.isIn(symbol, Symbol.OTHER)
        || component.classes.stream()
            .anyMatch(node -> symbol.startsWith(Symbol.simpleName(node.name) + "."));
  }

  private void visit(LockFlow.Activation call, boolean looped) {
    MethodNode method = call.member().method();
    String own = call.ownLock();
    if (own != null) {
      takings.add(
          new Taking(
              own,
              call.held(),
              true,
              call.member()
                  .spot(requireNonNull(ControlFlow.real(method.instructions.getFirst())))));
    }
    if (stack.contains(method) || !visited.add(List.of(call, looped))) {
      return;
    }
    if (stack.size() == LockFlow.MAX_DEPTH || visited.size() > MAX_CALLS) {
      partial = true;
      return;
    }
    stack.push(method);
    List<LockFlow.@Nullable State> states = flow.states(call);
    for (int i = 0; i < states.size(); i++) {
      LockFlow.State state = states.get(i);
      if (state != null && method.instructions.get(i).getOpcode() >= 0) {
        note(call.member(), method.instructions.get(i), state, looped);
      }
    }
    stack.pop();
  }

  private void note(
      Component.Member member, AbstractInsnNode instruction, LockFlow.State state, boolean looped) {
    int opcode = instruction.getOpcode();
    String acquired = state.acquired(instruction);
    LockFlow.Activation callee = state.callee(instruction);
    if (acquired != null) {
      // An attempt that gives up cannot be part of a deadlock.
      boolean tries = instruction instanceof MethodInsnNode call && call.name.startsWith("try");
      takings.add(
          new Taking(
              acquired,
              tries ? List.of() : state.held,
              stack.size() > 1,
              member.spot(instruction)));
    } else if (callee != null) {
      visit(callee, looped || !ControlFlow.loopAround(instruction).isEmpty());
    } else if (instruction instanceof FieldInsnNode field) {
      field(member, field, state);
    } else if (instruction instanceof MethodInsnNode call && opcode != Opcodes.INVOKESTATIC) {
      jdkCall(member, call, state, looped);
    } else if (instruction instanceof InvokeDynamicInsnNode lambda) {
      Optional.ofNullable(body(lambda, state)).ifPresent(body -> visit(body, looped));
    } else if (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD) {
      use(state.peek(1), "[]", false, state, member.spot(instruction));
    } else if (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE) {
      use(state.peek(2), "[]", true, state, member.spot(instruction));
    } else if (opcode == Opcodes.ARETURN && stack.size() == 1) {
      String value = state.peek(0);
      if (isShared(value) && (isUnsafe(value) || member.method().desc.contains(")["))) {
        remark(
            4,
            "FF-T1",
            member.spot(instruction),
            member.method().name
                + " hands out "
                + shown(value)
                + ", which its caller can then use without the lock");
      }
    } else if (opcode == Opcodes.GOTO
        && !state.held.isEmpty()
        && ControlFlow.isEndless(instruction)) {
      remark(
          8,
          "FF-T4",
          member.spot(instruction),
          "this loop has no end, so "
              + member.method().name
              + " never releases "
              + shown(state.held.get(0)));
    }
  }

  /** A symbol as the source has it. */
  static String shown(String symbol) {
    return symbol.replaceFirst("^this\\.", "").replace(Symbol.READ, ".readLock()");
  }

  boolean isUnsafe(String symbol) {
    return UNSAFE.matcher(component.initial.getOrDefault(symbol, "")).matches();
  }

  private void field(Component.Member member, FieldInsnNode field, LockFlow.State state) {
    String variable = variable(field, state);
    FieldNode declared = component.declaration(field);
    if (variable.isEmpty()
        || declared == null
        || (declared.access & (Opcodes.ACC_FINAL | Opcodes.ACC_SYNTHETIC)) != 0) {
      return;
    }
    if (isWrite(field)) {
      assigned.putIfAbsent(variable, member.spot(field));
    }
    if ((declared.access & Opcodes.ACC_VOLATILE) == 0) {
      use(variable, "", isWrite(field), state, member.spot(field));
    } else if (isWrite(field) && state.held.isEmpty() && isIncrement(field)) {
      remark(
          2,
          "FF-T1",
          member.spot(field),
          shown(variable)
              + " is read and then written with no lock, which volatile does not make one step");
    }
  }

  private static boolean isIncrement(FieldInsnNode write) {
    AbstractInsnNode sum = write.getPrevious();
    sum =
        sum.getOpcode() >= Opcodes.DUP && sum.getOpcode() <= Opcodes.DUP2_X2
            ? sum.getPrevious()
            : sum;
    boolean adds = sum.getOpcode() >= Opcodes.IADD && sum.getOpcode() <= Opcodes.DSUB;
    for (AbstractInsnNode at = sum;
        adds && at != null && at.getOpcode() >= 0;
        at = at.getPrevious()) {
      if (at instanceof FieldInsnNode read && read.name.equals(write.name)) {
        return true;
      }
    }
    return false;
  }

  /** What is done to another object of the class, that object's other users do to this one. */
  private void use(
      String symbol, String suffix, boolean writes, LockFlow.State state, Remark.Spot spot) {
    if (Symbol.isIn(symbol, Symbol.OTHER)) {
      List<String> swapped = state.held.stream().map(Facts::swapped).toList();
      uses.add(new Use(swapped(symbol) + suffix, writes, swapped, spot));
    } else if (isShared(symbol)) {
      uses.add(new Use(symbol + suffix, writes, state.held, spot));
    }
  }

  private static String swapped(String symbol) {
    return symbol.startsWith(Symbol.OTHER)
        ? symbol.replaceFirst("^other(?![0-9])", Symbol.THIS)
        : symbol.replaceFirst("^this\\b", Symbol.OTHER);
  }

  private void jdkCall(
      Component.Member member, MethodInsnNode call, LockFlow.State state, boolean looped) {
    String target = state.peek(Type.getArgumentCount(call.desc));
    boolean onMonitor = (call.name + call.desc).matches("wait\\(J?I?\\)V|notify(All)?\\(\\)V");
    if (onMonitor || call.owner.equals("java/util/concurrent/locks/Condition")) {
      String made = component.initial.getOrDefault(target, "");
      String lock =
          onMonitor
              ? target
              : made.endsWith(Symbol.CONDITION) ? made.replace(Symbol.CONDITION, "") : "";
      signals.add(
          new Signal(
              call,
              member,
              target,
              lock,
              state.held,
              looped || !ControlFlow.loopAround(call).isEmpty()));
    } else if (isUnsafe(target)) {
      use(target, "[]", CHANGES.matcher(call.name).matches(), state, member.spot(call));
    }
  }

  /** Whether the lambda is for another thread, rather than to be called on the spot. */
  private static boolean isSpawned(InvokeDynamicInsnNode lambda) {
    for (AbstractInsnNode at = lambda; at != null; at = at.getNext()) {
      if (at instanceof MethodInsnNode call) {
        return call.owner.equals("java/lang/Thread")
            || call.name.matches("execute|submit|schedule.*|.*Async");
      }
    }
    return false;
  }

  private LockFlow.@Nullable Activation body(InvokeDynamicInsnNode lambda, LockFlow.State state) {
    if (!lambda.bsm.getOwner().endsWith("LambdaMetafactory")
        || !(lambda.bsmArgs[1] instanceof Handle handle)) {
      return null;
    }
    Component.Member member =
        component.callee(handle.getOwner(), handle.getName(), handle.getDesc(), false);
    if (member == null || member.isInitializer()) {
      return null;
    }
    List<String> captured = new ArrayList<>(state.top(Type.getArgumentCount(lambda.desc)));
    captured.add("");
    return new LockFlow.Activation(member, captured, isSpawned(lambda) ? List.of() : state.held);
  }
}
