package dev.serialize.internal.rewrite;

import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.SystemCall;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;

/** A class's calls of one {@link SystemCall}. Names are internal ones. */
public final class SystemSite {
  private static final List<SystemSite> ALL = new CopyOnWriteArrayList<>();

  public final SystemCall call;
  public final String caller;
  public final String owner;
  public final String method;
  private final String descriptor;
  private final boolean isStatic;
  private @Nullable MethodHandle handle;

  SystemSite(SystemCall call, String caller, MethodInsnNode instruction) {
    this.call = call;
    this.caller = caller;
    owner = instruction.owner;
    method = instruction.name;
    descriptor = instruction.desc;
    isStatic = instruction.getOpcode() == Opcodes.INVOKESTATIC;
  }

  public static SystemSite get(int number) {
    return ALL.get(number);
  }

  /** Returns its number. A class that is rewritten again gets the same numbers again. */
  int register() {
    synchronized (ALL) {
      for (int i = 0; i < ALL.size(); i++) {
        SystemSite other = ALL.get(i);
        if (other.call == call
            && other.caller.equals(caller)
            && other.owner.equals(owner)
            && other.method.equals(method)
            && other.descriptor.equals(descriptor)) {
          return i;
        }
      }
      ALL.add(this);
      return ALL.size() - 1;
    }
  }

  /** Whether the method returns a {@code long}. */
  public boolean isWide() {
    return descriptor.endsWith(")J");
  }

  /** Makes the real call. Any receiver is the first argument. */
  public @Nullable Object invoke(@Nullable Object[] arguments) throws Throwable {
    if (handle == null) {
      Class<?> type =
          Class.forName(owner.replace('/', '.'), false, ClassLoader.getPlatformClassLoader());
      MethodType signature = MethodType.fromMethodDescriptorString(descriptor, null);
      handle =
          isStatic
              ? JdkAccess.lookup().findStatic(type, method, signature)
              : JdkAccess.lookup().findVirtual(type, method, signature);
    }
    return handle.invokeWithArguments(arguments);
  }
}
