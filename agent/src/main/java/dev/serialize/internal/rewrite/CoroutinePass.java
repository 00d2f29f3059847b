package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ACC_BRIDGE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP_X1;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import dev.serialize.internal.bridge.CoroutineHooks;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Site;
import java.util.List;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/** Adds the hooks that tell which Kotlin coroutine a thread runs, and which call it is in. */
final class CoroutinePass {
  private static final String CONTINUATION = "Lkotlin/coroutines/Continuation;";
  private static final String ONE = "(" + Code.REF + ")V";
  private static final String TWO = "(" + Code.REF + Code.REF + ")V";

  private CoroutinePass() {}

  static void hookCalls(Body body) {
    // The compiler copies the objects of inline functions, such as a flow's map, into the program.
    if (Site.isOfCoroutines(body.owner.name.replace('/', '.'))
        || body.owner.name.contains("$$inlined$")
        || body.is(ACC_BRIDGE)) {
      return;
    }
    for (int i = 0; i < body.code.length; i++) {
      if (body.code[i] instanceof MethodInsnNode call
          && !call.name.equals("<init>")
          && (body.line(i) > 0 || body.owner.sourceFile == null)
          && (call.owner.startsWith("kotlinx/coroutines/") || continuationOf(call) >= 0)) {
        hook(body, call, body.site(i, Op.CALL, call.owner, call.name, call.desc));
      }
    }
  }

  /** Which operand gets the result of a call that may suspend, counting the receiver; or -1. */
  private static int continuationOf(MethodInsnNode call) {
    // These calls are all that is left of an inlined suspendCoroutine.
    if (call.owner.equals("kotlin/coroutines/SafeContinuation") && call.name.equals("getOrThrow")
        || call.owner.equals("kotlinx/coroutines/CancellableContinuationImpl")
            && call.name.equals("getResult")) {
      return 0;
    }
    return call.desc.contains(CONTINUATION) && call.desc.endsWith(")" + Code.REF)
        ? List.of(Type.getArgumentTypes(operands(call))).lastIndexOf(Type.getType(CONTINUATION))
        : -1;
  }

  private static String operands(MethodInsnNode call) {
    return call.getOpcode() == INVOKESTATIC ? call.desc : "(" + Code.REF + call.desc.substring(1);
  }

  /** What the first hook returns lies under the operands during the call. */
  private static void hook(Body body, MethodInsnNode call, int site) {
    int continuation = continuationOf(call);
    Code before = new Code();
    Body.Arguments operands = body.stash(operands(call), before);
    if (operands.types.length > 0 && operands.types[0].getSort() == Type.OBJECT) {
      operands.load(0, before);
    } else {
      before.op(ACONST_NULL);
    }
    (continuation < 0 ? before.op(ACONST_NULL) : operands.load(continuation, before))
        .push(site)
        .hook(CoroutineHooks.class, "call", "(" + Code.REF + Code.REF + "I)" + Code.REF);
    body.before(call, operands.release(before));
    Code after = new Code();
    if (continuation >= 0) {
      after.op(DUP_X1).hook(CoroutineHooks.class, "returned", TWO);
    } else {
      Type type = Type.getReturnType(call.desc);
      Body.Arguments result = body.stash(type.getSize() == 0 ? "()V" : "(" + type + ")V", after);
      result.release(after.op(ACONST_NULL).hook(CoroutineHooks.class, "returned", TWO));
    }
    body.after(call, after);
  }

  static void hookEntry(Body body) {
    if (body.method.name.equals("invokeSuspend")
        && body.method.desc.equals("(" + Code.REF + ")" + Code.REF)
        && !body.is(ACC_STATIC)) {
      body.wrap(
          new Code().loadRef(0).loadRef(1).hook(CoroutineHooks.class, "resume", TWO),
          unused -> new Code().op(DUP).hook(CoroutineHooks.class, "left", ONE),
          false);
    } else if (body.method.name.equals("probeCoroutineCreated")
        && body.owner.name.equals("kotlin/coroutines/jvm/internal/DebugProbesKt")) {
      body.atStart(new Code().loadRef(0).hook(CoroutineHooks.class, "created", ONE));
    }
  }
}
