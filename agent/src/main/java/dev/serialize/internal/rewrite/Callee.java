package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ACC_NATIVE;

import org.jspecify.annotations.Nullable;

/**
 * Where a call goes.
 *
 * @param jdkType the JDK type that the method belongs to or is inherited from; otherwise null
 * @param opaque whether it runs code outside the JDK that is not rewritten: a tool's, or native
 */
record Callee(@Nullable String jdkType, boolean opaque) {

  static Callee of(Shapes shapes, Scope scope, String owner, String method, String descriptor) {
    if (Scope.isJdk(owner)) {
      return new Callee(owner, false);
    }
    if (owner.startsWith("[")) {
      return new Callee(Code.OBJECT, false);
    }
    if (!scope.isProgram(owner)) {
      return new Callee(null, true);
    }
    Shape declarer = shapes.declarerOfMethod(owner, method, descriptor);
    if (declarer != null) {
      boolean isNative = (declarer.methods.getOrDefault(method + descriptor, 0) & ACC_NATIVE) != 0;
      return new Callee(null, isNative || !scope.isProgram(declarer.name));
    }
    String best = Code.OBJECT;
    for (String type : shapes.ancestry(owner)) {
      if (Scope.isJdk(type)) {
        Shape shape = type.equals(Code.OBJECT) ? null : shapes.get(type);
        if (shape != null
            && (!shape.isInterface() || best.equals(Code.OBJECT) && JdkApi.mayBeShared(type))) {
          best = type;
        }
      } else if (shapes.get(type) == null) {
        return new Callee(Code.OBJECT, true);
      }
    }
    return new Callee(best, false);
  }

  JdkApi.Effect effect(String method, String descriptor) {
    if (opaque) {
      return JdkApi.Effect.CHANGE;
    }
    return jdkType == null ? JdkApi.Effect.NONE : JdkApi.effect(jdkType, method, descriptor);
  }
}
