package dev.serialize.internal.rewrite;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.JSR;
import static org.objectweb.asm.Opcodes.LSTORE;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.SASTORE;

import dev.serialize.internal.bridge.InsideHooks;
import dev.serialize.internal.bridge.LoopHooks;
import dev.serialize.internal.jdk.JdkCall;
import dev.serialize.internal.jdk.Jumps;
import dev.serialize.internal.model.Op;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Hooks backward jumps, and marks every write, so that the model can tell a turn of a loop that
 * changed nothing. Counted loops get no hook, and loops with state are marked once at their entry,
 * so that computing code keeps its speed.
 */
final class LoopPass {
  private final Body body;
  private final List<Loop> loops = new ArrayList<>();

  private LoopPass(Body body) {
    this.body = body;
  }

  static void apply(Body body) {
    LoopPass pass = new LoopPass(body);
    pass.findLoops();
    Set<Loop> writing = new HashSet<>();
    for (int i = 0; i < body.code.length; i++) {
      JdkCall.Change change = pass.change(i);
      if (change != JdkCall.Change.NONE) {
        Loop loop = pass.innermost(i);
        if (loop != null && loop.stateless && loop.isCountInField(i)) {
          loop.counts = true;
        } else if (loop == null || loop.stateless) {
          pass.mark(body.code[i], change);
        } else {
          writing.add(loop);
        }
      }
    }
    for (Loop loop : pass.loops) {
      pass.hook(loop, writing.contains(loop));
    }
    pass.noteCounts();
    if (body.weak) {
      pass.noteOnlyExits();
    }
  }

  /**
   * For the JDK's code: hooks only the loops that yield until another thread has done something.
   */
  static void hookWaits(Body body) {
    LoopPass pass = new LoopPass(body);
    for (int i = 0; i < body.code.length; i++) {
      if (body.code[i] instanceof MethodInsnNode call
          && call.owner.equals(Code.THREAD)
          && (call.name.equals("yield") || call.name.equals("onSpinWait"))) {
        if (pass.loops.isEmpty()) {
          pass.findLoops();
        }
        Loop loop = pass.innermost(i);
        if (loop != null && loop.stateless && !loop.counts) {
          body.before(
              call,
              body.push(body.site(i, Op.SPIN), new Code()).hook(InsideHooks.class, "spin", "(I)V"));
        }
      }
    }
  }

  private void findLoops() {
    IdentityHashMap<LabelNode, Integer> positions = new IdentityHashMap<>();
    Map<Integer, Loop> byHead = new HashMap<>();
    for (int i = 0; i < body.code.length; i++) {
      AbstractInsnNode insn = body.code[i];
      if (insn instanceof LabelNode label) {
        positions.put(label, i);
      } else if (insn.getOpcode() != JSR) {
        for (LabelNode target : Jumps.targets(insn)) {
          Integer head = positions.get(target);
          if (head != null) {
            Loop loop = byHead.get(head);
            if (loop == null) {
              loop = new Loop(body, positions, head);
              byHead.put(head, loop);
              loops.add(loop);
            }
            loop.backJumps.add(i);
          }
        }
      }
    }
    for (Loop loop : loops) {
      if (!overlapsAnother(loop)) {
        loop.analyze();
      }
    }
  }

  /** Notes the reads, and the calls of what may be getters, on which alone a loop's end depends. */
  private void noteOnlyExits() {
    body.onlyExits = new HashSet<>();
    for (Loop loop : loops) {
      int source = loop.onlyExit();
      if (source >= 0 && body.code[source] instanceof MethodInsnNode call) {
        requireNonNull(body.shapes.get(body.owner.name))
            .polls
            .add(Shape.poll(body.method.name, body.line(source), call.name));
      } else if (source >= 0) {
        body.onlyExits.add(body.code[source]);
      }
    }
  }

  /** Tells the livelock check which local variables only count turns, wherever they are used. */
  private void noteCounts() {
    BitSet slots = new BitSet();
    for (Loop loop : loops) {
      slots.or(loop.countSlots);
    }
    for (int slot = slots.nextSetBit(0); slot >= 0; slot = slots.nextSetBit(slot + 1)) {
      for (Loop loop : loops) {
        slots.set(slot, slots.get(slot) && loop.isMereCount(slot));
      }
    }
    for (AbstractInsnNode insn : slots.isEmpty() ? new AbstractInsnNode[0] : body.code) {
      if (insn instanceof VarInsnNode store
          && store.getOpcode() == LSTORE
          && slots.get(store.var)) {
        slots.set(store.var + 1);
      }
    }
    if (!slots.isEmpty()) {
      requireNonNull(body.shapes.get(body.owner.name))
          .countSlots
          .put(body.method.name + body.method.desc, slots);
    }
  }

  private boolean overlapsAnother(Loop loop) {
    for (Loop other : loops) {
      if (loop.contains(other.head) != loop.contains(other.end())) {
        return true;
      }
    }
    return false;
  }

  private @Nullable Loop innermost(int index) {
    Loop best = null;
    for (Loop loop : loops) {
      if (loop.contains(index) && (best == null || loop.head > best.head)) {
        best = loop;
      }
    }
    return best;
  }

  private JdkCall.Change change(int index) {
    int opcode = body.opcode(index);
    if (body.code[index] instanceof MethodInsnNode call) {
      return Shape.isCoverage(call.name) ? JdkCall.Change.NONE : body.callee(index).change();
    }
    // A constructor's writes to its own new object change nothing that was there before.
    boolean fills =
        opcode == PUTFIELD
            && body.method.name.equals("<init>")
            && isFinal((FieldInsnNode) body.code[index]);
    boolean field =
        (opcode == PUTFIELD || opcode == PUTSTATIC)
            && !fills
            && !Shape.isCoverage(((FieldInsnNode) body.code[index]).name);
    boolean element = opcode >= IASTORE && opcode <= SASTORE && !AccessPass.isProbe(body, index);
    return field || element ? JdkCall.Change.ALWAYS : JdkCall.Change.NONE;
  }

  private boolean isFinal(FieldInsnNode field) {
    Shape shape = body.shapes.get(field.owner);
    return shape != null && shape.isFinal(field.name);
  }

  private void mark(AbstractInsnNode insn, JdkCall.Change change) {
    Code code = new Code();
    if (change == JdkCall.Change.ALWAYS) {
      code.changed();
    } else if (change == JdkCall.Change.IF_SWAPPED) {
      // The other passes keep a call's arguments in the same scratch variables.
      body.before(insn, new Code().op(DUP).store(Type.INT_TYPE, body.scratch));
      code.op(DUP)
          .load(Type.INT_TYPE, body.scratch)
          .op(Opcodes.IXOR)
          .hook(LoopHooks.class, "changedIf", "(I)V");
    } else {
      code.op(DUP)
          .hook(
              LoopHooks.class,
              "changedIf",
              ((MethodInsnNode) insn).desc.endsWith("Z") ? "(I)V" : "(" + Code.REF + ")V");
    }
    body.after(insn, code);
  }

  private void hook(Loop loop, boolean writes) {
    if (writes) {
      markEntries(loop, false);
    }
    if (loop.stateless) {
      int site = body.site(loop.head, Op.SPIN);
      body.siteAt(site).counts = loop.counts;
      Code head = new Code();
      if (body.method.name.equals("<init>")) {
        // Its own object may not be passed to a hook yet, so no two turns are compared.
        head.entering();
      } else {
        BitSet roots = loop.roots();
        for (int slot = roots.nextSetBit(0); slot >= 0; slot = roots.nextSetBit(slot + 1)) {
          head.loadRef(slot).hook(LoopHooks.class, "root", "(" + Code.REF + ")V");
        }
        markEntries(loop, true);
      }
      body.before(
          requireNonNull(Body.real(body.code[loop.head])),
          head.push(site).hook(LoopHooks.class, "turnWait", "(I)V"));
      markExits(loop);
    } else if (!loop.isCounted()) {
      int site = body.site(loop.head, Op.LOOP);
      for (int jump : loop.backJumps) {
        body.before(body.code[jump], new Code().push(site).hook(LoopHooks.class, "turn", "(I)V"));
      }
    }
  }

  private void markExits(Loop loop) {
    // Through recursion, an outer activation of the loop could take this one's turn for its own.
    Set<AbstractInsnNode> exits = new LinkedHashSet<>();
    for (int i = loop.head; i <= loop.end(); i++) {
      for (LabelNode target : Jumps.targets(body.code[i])) {
        // The head of another such loop begins a turn of its own, which does as well.
        int position = loop.position(target);
        if (!loop.contains(position) && !headsStatelessLoop(position)) {
          exits.add(requireNonNull(Body.real(target)));
        }
      }
      if (Body.isReturn(body.code[i])) {
        exits.add(body.code[i]);
      }
    }
    for (AbstractInsnNode exit : exits) {
      body.before(exit, new Code().changed());
    }
    if (Jumps.fallsThrough(body.code[loop.end()])) {
      body.after(body.code[loop.end()], new Code().changed());
    }
  }

  private boolean headsStatelessLoop(int index) {
    Loop loop = innermost(index);
    return loop != null && loop.stateless && loop.head == index;
  }

  /** Marks the ways into a loop as such if it is stateless, and otherwise as writes. */
  private void markEntries(Loop loop, boolean stateless) {
    int previous = body.previous(loop.head);
    if (previous < 0 || Jumps.fallsThrough(body.code[previous])) {
      body.before(body.code[loop.head], stateless ? new Code().entering() : new Code().changed());
    }
    for (int i = 0; i < body.code.length; i++) {
      for (LabelNode target :
          loop.contains(i) ? List.<LabelNode>of() : Jumps.targets(body.code[i])) {
        // The jump may not be taken. If it leaves a stateless loop, that marks where it lands.
        Loop source = innermost(i);
        if (loop.contains(loop.position(target))
            && (stateless || source == null || !source.stateless || source.contains(loop.head))) {
          body.before(body.code[i], stateless ? new Code().entering() : new Code().changed());
          break;
        }
      }
    }
  }
}
