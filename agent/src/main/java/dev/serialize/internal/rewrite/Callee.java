package dev.serialize.internal.rewrite;

import static java.util.Objects.requireNonNull;
import static org.objectweb.asm.Opcodes.ACC_NATIVE;

import dev.serialize.internal.jdk.JdkCall;
import dev.serialize.internal.jdk.JdkTypes;
import org.jspecify.annotations.Nullable;

/**
 * Where a call goes.
 *
 * @param jdk what we know of it if the method belongs to the JDK or is inherited from it
 */
record Callee(Home home, @Nullable JdkCall jdk) {
  /** Whose code it is. */
  enum Home {
    /** The program's, which has hooks. */
    PROGRAM,
    JDK,
    /** A test framework's or a mocking tool's, which makes no choices. */
    TOOL,
    /** Native code, or a class that the user has told us to ignore. */
    FOREIGN,
    /** A class that has no class file, such as one that will be generated. */
    UNKNOWN
  }

  static Callee of(Shapes shapes, Scope scope, String owner, String method, String descriptor) {
    if (Scope.isJdk(owner) || owner.startsWith("[")) {
      return new Callee(
          Home.JDK, JdkCall.of(owner.startsWith("[") ? Code.OBJECT : owner, method, descriptor));
    }
    Shape declarer =
        scope.isProgram(owner) ? shapes.declarerOfMethod(owner, method, descriptor) : null;
    String home = declarer == null ? owner : declarer.name;
    if (!scope.isProgram(home)) {
      return new Callee(Scope.isTool(home) ? Home.TOOL : Home.FOREIGN, null);
    } else if (declarer != null) {
      boolean isNative = (declarer.methods.getOrDefault(method + descriptor, 0) & ACC_NATIVE) != 0;
      return new Callee(isNative ? Home.FOREIGN : Home.PROGRAM, null);
    }
    String best = Code.OBJECT;
    for (String type : shapes.ancestry(owner)) {
      if (Scope.isJdk(type)) {
        Shape shape = type.equals(Code.OBJECT) ? null : shapes.get(type);
        if (shape != null
            && (!shape.isInterface()
                || best.equals(Code.OBJECT) && JdkTypes.of(type).isModelled())) {
          best = type;
        }
      } else if (shapes.get(type) == null) {
        return new Callee(Home.UNKNOWN, JdkCall.of(Code.OBJECT, method, descriptor));
      }
    }
    return new Callee(Home.JDK, JdkCall.of(best, method, descriptor));
  }

  /** Whether it may run code outside the JDK that is not rewritten. */
  boolean isOutOfSight() {
    return home != Home.PROGRAM && home != Home.JDK;
  }

  JdkCall.Change change() {
    return home == Home.PROGRAM
        ? JdkCall.Change.NONE
        : home == Home.JDK ? requireNonNull(jdk).change() : JdkCall.Change.ALWAYS;
  }
}
