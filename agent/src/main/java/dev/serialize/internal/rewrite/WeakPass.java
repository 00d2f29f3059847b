package dev.serialize.internal.rewrite;

import dev.serialize.internal.bridge.AccessHooks;
import dev.serialize.internal.model.AccessMode;
import java.util.regex.Pattern;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** What accesses need beyond their switch points, so that a read may return an older write. */
final class WeakPass {
  private static final Pattern ATOMIC =
      Pattern.compile(
          "java/util/concurrent/atomic/Atomic(Boolean|(Integer|Long|Reference)(Array)?)");

  /** The methods of atomics that use one value, and call nothing of the program's. */
  private static final Pattern ATOMIC_ACCESS =
      Pattern.compile(
          "(get|set|compareAndExchange|weakCompareAndSet)(Plain|Opaque|Acquire|Release|Volatile)?|lazySet|compareAndSet"
              + "|getAnd(Set|Add|Increment|Decrement)|(add|increment|decrement)AndGet");

  private WeakPass() {}

  /** Says how an instruction's site accesses memory, and hooks the end of that access. */
  static void mark(Body body, AbstractInsnNode insn, int site, AccessMode mode) {
    if (body.inProgram) {
      body.siteAt(site).mode = mode;
      body.siteAt(site).mayBeWeak = body.weak;
    }
    if (body.weak) {
      body.after(insn, new Code().hook(AccessHooks.class, "done", "()V"));
    }
  }

  /** For a method of a handle, an updater or {@code Unsafe}. */
  static void markIndirect(Body body, MethodInsnNode call, int site) {
    mark(body, call, site, modeOf(call.name, call.owner.endsWith("FieldUpdater")));
    body.siteAt(site).updates = call.name.contains("And");
    body.siteAt(site).mayBeWeak &=
        !call.name.contains("Unaligned")
            && !call.name.matches("(getAnd)?(([uU]pdate|[aA]ccumulate).*)");
  }

  /** For a call on a thread-safe object. Returns whether it takes the index of an element. */
  static boolean markAtomic(Body body, MethodInsnNode call, String type, int number) {
    if (!body.inProgram
        || !type.startsWith("java/util/concurrent/atomic/")
        || !ATOMIC.matcher(type).matches()
        || !ATOMIC_ACCESS.matcher(call.name).matches()) {
      return false;
    }
    CodeSite site = body.siteAt(number);
    site.mode = modeOf(call.name, true);
    site.updates = call.name.contains("And");
    site.mayBeWeak = body.weak;
    return body.weak && type.endsWith("Array");
  }

  /** Takes whether a method with no mode in its name is volatile, as those of atomics are. */
  private static AccessMode modeOf(String method, boolean isVolatile) {
    boolean updates = method.contains("And");
    if (method.endsWith("Acquire")) {
      return AccessMode.ACQUIRE;
    } else if (method.endsWith("Release")
        || method.equals("lazySet")
        || method.startsWith("putOrdered")) {
      return AccessMode.RELEASE;
    } else if (method.endsWith("Opaque") || updates && method.endsWith("Plain")) {
      return AccessMode.OPAQUE;
    }
    return method.endsWith("Volatile") || (updates || isVolatile) && !method.endsWith("Plain")
        ? AccessMode.VOLATILE
        : AccessMode.PLAIN;
  }

  /**
   * Lets a weak compare-and-set fail for no reason. It then swaps the expected value for itself,
   * and its result is replaced. This must be the last hook before the call.
   */
  static void hookWeakSwap(Body body, MethodInsnNode call) {
    if (!call.name.startsWith("weakCompareAndSet")
        || !call.desc.endsWith(")Z")
        || !Scope.isJdk(call.owner)
        || call.owner.matches(".*(Stamped|Markable)Reference")) {
      return;
    }
    Code code = new Code();
    Body.Arguments arguments = body.stash(call, code);
    int last = arguments.types.length - 1;
    Type type = last < 1 ? Type.VOID_TYPE : arguments.types[last];
    if (last >= 1 && type.equals(arguments.types[last - 1])) {
      arguments
          .load(last, arguments.load(last - 1, code).box(type))
          .box(type)
          .hook(AccessHooks.class, "weakUpdate", "(" + Code.REF + Code.REF + ")" + Code.REF)
          .unbox(type)
          .store(type, arguments.slots[last]);
      body.before(call, arguments.release(code));
      body.after(call, new Code().hook(AccessHooks.class, "weakResult", "(Z)Z"));
    }
  }

  /** Tells the model of the objects whose fields or elements a call uses with no hooks. */
  static void hookEscapes(Body body, MethodInsnNode call) {
    boolean reflects =
        call.owner.equals("java/lang/reflect/Field") && call.desc.startsWith("(" + Code.REF);
    boolean clones =
        call.name.equals("clone")
            && call.desc.startsWith("()")
            && (call.owner.startsWith("[") || call.getOpcode() == Opcodes.INVOKESPECIAL);
    if (!clones && (!Scope.isJdk(call.owner) || call.owner.equals("java/lang/invoke/VarHandle"))) {
      return;
    }
    boolean takesObjects =
        reflects
            || call.name.equals("arraycopy")
            || call.owner.equals("java/lang/reflect/Array")
            || call.owner.endsWith("/Unsafe") && call.name.endsWith("Memory");
    // Any other method may keep its array, as a buffer or a list does.
    boolean returnsIt =
        clones
            || takesObjects
            || call.owner.equals("java/lang/String")
            || call.owner.equals("java/util/Arrays")
                && !call.name.matches("asList|stream|spliterator");
    Code code = new Code();
    Body.Arguments arguments = body.stash(call, code);
    int size = code.list.size();
    if (reflects || clones && call.getOpcode() != Opcodes.INVOKESTATIC) {
      escape(code.op(Opcodes.DUP), false);
    }
    for (int i = 0; i < arguments.types.length; i++) {
      Type type = arguments.types[i];
      if (type.getSort() == Type.ARRAY || takesObjects && type.getDescriptor().equals(Code.REF)) {
        escape(arguments.load(i, code), !returnsIt);
      }
    }
    if (code.list.size() > size) {
      body.before(call, arguments.release(code));
    }
  }

  private static void escape(Code code, boolean forGood) {
    code.push(forGood ? 1 : 0).hook(AccessHooks.class, "escape", "(" + Code.REF + "Z)V");
  }
}
