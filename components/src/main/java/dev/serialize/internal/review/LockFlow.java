package dev.serialize.internal.review;

import dev.serialize.internal.bytecode.ControlFlow;
import dev.serialize.internal.text.Text;
import dev.serialize.internal.text.UsageException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.Frame;
import org.objectweb.asm.tree.analysis.Interpreter;

/** Works out which locks are certainly held at each instruction of a method, for one call of it. */
final class LockFlow {
  /** Calls are followed to this depth. */
  static final int MAX_DEPTH = 12;

  /**
   * One call of a method.
   *
   * @param arguments the symbols of the receiver, if there is one, and of the arguments
   * @param held by the caller, outermost first
   */
  record Activation(Component.Member member, List<String> arguments, List<String> held) {
    /** The lock of a synchronized method; otherwise null. */
    @Nullable String ownLock() {
      if (!member.has(Opcodes.ACC_SYNCHRONIZED)) {
        return null;
      }
      return member.has(Opcodes.ACC_STATIC)
          ? Symbol.simpleName(member.owner().name) + ".class"
          : lockName(arguments.get(0));
    }
  }

  /** The values and the locks before one instruction. */
  final class State extends Frame<Symbol> {
    List<String> held = List.of();

    State(int locals, int stack, List<String> held) {
      super(locals, stack);
      this.held = held;
    }

    /** The symbol so many places below the top of the stack. */
    String peek(int depth) {
      return getStack(getStackSize() - 1 - depth).name();
    }

    /** The top so many symbols, deepest first. */
    List<String> top(int count) {
      return IntStream.range(0, count).mapToObj(i -> peek(count - 1 - i)).toList();
    }

    /** The lock that the instruction takes, or null. */
    @Nullable String acquired(AbstractInsnNode instruction) {
      return instruction.getOpcode() == Opcodes.MONITORENTER
          ? lockName(peek(0))
          : lockCall(
              instruction,
              "lock|lockInterruptibly|tryLock",
              "acquire.*|tryAcquire|writeLock|readLock");
    }

    private @Nullable String released(AbstractInsnNode instruction) {
      return instruction.getOpcode() == Opcodes.MONITOREXIT
          ? lockName(peek(0))
          : lockCall(instruction, "unlock", "release|unlock.*");
    }

    /** Semaphores and stamped locks have no owner, so they only count as some lock. */
    private @Nullable String lockCall(
        AbstractInsnNode instruction, String ofLocks, String ofOthers) {
      if (instruction instanceof MethodInsnNode call
          && component.isConcurrent(call.owner)
          && call.getOpcode() != Opcodes.INVOKESTATIC) {
        if (call.owner.endsWith("/Semaphore") || call.owner.endsWith("/StampedLock")) {
          return call.name.matches(ofOthers) ? Symbol.SOME_LOCK : null;
        }
        return call.name.matches(ofLocks) ? lockName(peek(Type.getArgumentCount(call.desc))) : null;
      }
      return null;
    }

    /** The call of the program's own code that the instruction makes, or null. */
    @Nullable Activation callee(AbstractInsnNode instruction) {
      if (!(instruction instanceof MethodInsnNode call) || call.name.equals("<init>")) {
        return null;
      }
      boolean isStatic = call.getOpcode() == Opcodes.INVOKESTATIC;
      List<String> arguments = top(Type.getArgumentCount(call.desc) + (isStatic ? 0 : 1));
      boolean virtualOnThis =
          !isStatic
              && call.getOpcode() != Opcodes.INVOKESPECIAL
              && arguments.get(0).equals(Symbol.THIS);
      Component.Member member = component.callee(call.owner, call.name, call.desc, virtualOnThis);
      return member == null ? null : new Activation(member, arguments, held);
    }

    @Override
    public void execute(AbstractInsnNode instruction, Interpreter<Symbol> interpreter)
        throws AnalyzerException {
      String acquired = acquired(instruction);
      String released = released(instruction);
      Activation callee = callee(instruction);
      if (asksForLock(instruction)) {
        held = with(held, Symbol.SOME_LOCK);
      } else if (acquired != null) {
        held = with(held, acquired);
      } else if (released != null) {
        held = without(held, released);
      } else if (callee != null && usesExplicitLocks(callee.member.method())) {
        held = heldAfter(callee);
      }
      super.execute(instruction, interpreter);
    }

    @Override
    public Frame<Symbol> init(Frame<? extends Symbol> frame) {
      held = ((State) frame).held;
      return super.init(frame);
    }

    @Override
    public boolean merge(Frame<? extends Symbol> frame, Interpreter<Symbol> interpreter)
        throws AnalyzerException {
      List<String> before = held;
      held = common(held, ((State) frame).held);
      boolean changed = super.merge(frame, interpreter);
      return changed || held.size() < before.size();
    }
  }

  private final Component component;
  private final Map<Activation, List<@Nullable State>> known = new HashMap<>();
  private int depth;

  LockFlow(Component component) {
    this.component = component;
  }

  private static String lockName(String symbol) {
    return symbol.isEmpty() ? Symbol.SOME_LOCK : symbol;
  }

  static List<String> with(List<String> held, String lock) {
    return Stream.concat(held.stream(), Stream.of(lock)).toList();
  }

  private static List<String> without(List<String> held, String lock) {
    List<String> rest = new ArrayList<>(held);
    int index = rest.lastIndexOf(lock);
    if (index >= 0) {
      rest.remove(index);
    }
    return rest;
  }

  private static List<String> common(List<String> first, List<String> second) {
    List<String> left = new ArrayList<>(second);
    return first.stream().filter(left::remove).toList();
  }

  private boolean usesExplicitLocks(MethodNode method) {
    return ControlFlow.calls(method).anyMatch(call -> component.isConcurrent(call.owner));
  }

  /** Code that asks whether it holds a lock relies on its caller for that. */
  private static boolean asksForLock(AbstractInsnNode instruction) {
    return instruction instanceof MethodInsnNode call
        && call.name.matches("isHeldByCurrentThread|getHoldCount|holdsLock");
  }

  /** A helper may return with a lock taken, or given up. */
  private List<String> heldAfter(Activation call) {
    if (depth >= MAX_DEPTH) {
      return call.held;
    }
    List<@Nullable State> states = states(call);
    List<String> held = null;
    for (int i = 0; i < states.size(); i++) {
      AbstractInsnNode instruction = call.member.method().instructions.get(i);
      State state = states.get(i);
      if (state != null
          && ControlFlow.leaves(instruction)
          && instruction.getOpcode() != Opcodes.ATHROW) {
        held = held == null ? state.held : common(held, state.held);
      }
    }
    String own = call.ownLock();
    return held == null ? call.held : own == null ? held : without(held, own);
  }

  /** By the index of the instruction; null where no path leads. */
  List<@Nullable State> states(Activation call) {
    List<@Nullable State> states = known.get(call);
    if (states == null) {
      depth++;
      states = analyze(call);
      depth--;
      known.put(call, states);
    }
    return states;
  }

  private List<@Nullable State> analyze(Activation call) {
    String own = call.ownLock();
    List<String> names = ControlFlow.calls(call.member.method()).map(each -> each.name).toList();
    // A method that only unlocks is called with the lock held.
    boolean onlyUnlocks =
        call.held.isEmpty()
            && names.contains("unlock")
            && names.stream()
                .noneMatch(name -> name.matches("(?i)(?!unlock).*(lock|begin|enter|acquire).*"));
    List<String> held =
        own != null ? with(call.held, own) : onlyUnlocks ? List.of(Symbol.SOME_LOCK) : call.held;
    Analyzer<Symbol> analyzer =
        new Analyzer<>(new Naming(component, call.arguments)) {
          @Override
          protected Frame<Symbol> newFrame(int locals, int stack) {
            return new State(locals, stack, held);
          }

          @Override
          protected Frame<Symbol> newFrame(Frame<? extends Symbol> frame) {
            return new State(frame.getLocals(), frame.getMaxStackSize(), held).init(frame);
          }
        };
    try {
      List<@Nullable State> states = new ArrayList<>();
      for (Frame<Symbol> frame : analyzer.analyze(call.member.owner().name, call.member.method())) {
        states.add((State) frame);
      }
      return states;
    } catch (AnalyzerException e) {
      throw new UsageException(
          Text.plain(
              "cannot follow the code of "
                  + call.member.owner().name
                  + "."
                  + call.member.method().name
                  + ": "
                  + e.getMessage()),
          e);
    }
  }
}
