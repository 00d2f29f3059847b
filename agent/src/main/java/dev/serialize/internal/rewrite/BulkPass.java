package dev.serialize.internal.rewrite;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.NEWARRAY;
import static org.objectweb.asm.Opcodes.SASTORE;

import dev.serialize.internal.bridge.AccessHooks;
import dev.serialize.internal.jdk.JdkCall;
import dev.serialize.internal.model.Effect;
import dev.serialize.internal.model.Op;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Hooks the calls in which the JDK works on the program's arrays. The operation of each site tells
 * what is known of that work: it reads a range, it writes one, or it may do anything.
 */
final class BulkPass {

  private final Body body;
  private final int index;
  private final MethodInsnNode call;
  private final JdkCall known;
  private final Code code = new Code();
  private final Body.Arguments arguments;
  private boolean isFirst = true;

  private BulkPass(Body body, int index, MethodInsnNode call) {
    this.body = body;
    this.index = index;
    this.call = call;
    known = requireNonNull(body.callee(index).jdk());
    arguments = body.stash(call, code);
  }

  static void apply(Body body, int index, MethodInsnNode call) {
    if (call.owner.startsWith("[")
        || Scope.isJdk(call.owner) && !call.owner.startsWith("java/lang/invoke/")) {
      new BulkPass(body, index, call).hookArrays();
    }
  }

  private void hookArrays() {
    Type[] types = arguments.types;
    if (call.owner.startsWith("[") && call.name.equals("clone")) {
      code.op(DUP).push(0).push(Integer.MAX_VALUE);
      hook(Op.INNER_READ);
    } else if (call.owner.equals("java/lang/System") && call.name.equals("arraycopy")) {
      for (int array = 2; array >= 0; array -= 2) {
        load(array, array + 1, array + 1, 4).op(IADD);
        hook(array == 0 ? Op.INNER_READ : Op.INNER_WRITE);
      }
    } else if (call.owner.equals("java/util/Arrays") && call.name.matches("fill|setAll")) {
      range(types.length == 4);
      hook(Op.INNER_WRITE);
    } else if (call.owner.equals("java/util/Arrays")
        && call.name.matches("copyOf|copyOfRange|toString|hashCode")) {
      if (call.name.equals("copyOf")) {
        arguments.load(1, load(0).push(0));
      } else {
        range(types.length >= 3);
      }
      hook(Op.INNER_READ);
    } else if (known.sorts() && call.owner.equals("java/util/Arrays")) {
      range(false);
      hook(Op.BULK);
    } else {
      for (int i = 0; i < types.length; i++) {
        if (mayBeShared(i)) {
          load(i).push(0).push(0);
          hook(Op.BULK);
        }
      }
    }
    if (!isFirst) {
      body.before(call, arguments.release(code));
    }
  }

  private boolean mayBeShared(int argument) {
    int before = body.opcode(body.previous(index));
    boolean isMadeForTheCall =
        argument == arguments.types.length - 1
            && (before == NEWARRAY
                || before == ANEWARRAY
                || before >= IASTORE && before <= SASTORE);
    return arguments.types[argument].getSort() == Type.ARRAY
        ? !isMadeForTheCall
        : argument == 0
            && call.owner.equals("java/lang/reflect/Array")
            && call.name.matches("(get|set)(?!Length).*");
  }

  private void range(boolean isGiven) {
    if (isGiven) {
      load(0, 1, 2);
    } else {
      load(0).push(0).push(Integer.MAX_VALUE);
    }
  }

  private Code load(int... numbers) {
    for (int number : numbers) {
      arguments.load(number, code);
    }
    return code;
  }

  private void hook(Op op) {
    int site = body.site(index, op, known.type, call.name, "");
    body.siteAt(site).call = known;
    body.siteAt(site).opensAtOnce = true;
    body.siteAt(site).effect =
        op == Op.BULK ? known.onArguments : Effect.plain(op == Op.INNER_WRITE);
    code.push(isFirst ? 1 : 0)
        .push(site)
        .hook(AccessHooks.class, "bulk", "(" + Code.REF + "IIZI)V");
    isFirst = false;
  }
}
