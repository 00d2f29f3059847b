package dev.serialize.internal.subject;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;

/**
 * Calls the JDK's methods from a class of the program. The agent looks inside an object of the JDK
 * only when it sees the program call it, and it cannot see the call of a method handle.
 */
final class JdkCalls extends ClassLoader {
  private static final String NAME = "SerializeCalls";

  private JdkCalls(ClassLoader parent) {
    super(parent);
  }

  /** As {@link MethodCall#handleOf}, for public methods that the JDK declares and the class has. */
  static Map<Method, MethodHandle> handles(
      List<Method> methods, Class<?> subject, ClassLoader parent) {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    writer.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, NAME, null, "java/lang/Object", null);
    writer.visitSource("the call", null);
    List<MethodType> types = new ArrayList<>();
    for (Method method : methods) {
      Class<?> owner = SubjectClass.isJdk(subject) ? subject : method.getDeclaringClass();
      MethodType type =
          MethodType.methodType(method.getReturnType(), method.getParameterTypes())
              .insertParameterTypes(0, owner);
      var bridge =
          new org.objectweb.asm.commons.Method(method.getName(), type.toMethodDescriptorString());
      GeneratorAdapter code =
          new GeneratorAdapter(Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC, bridge, null, null, writer);
      code.loadArgs();
      code.visitMethodInsn(
          owner.isInterface() ? Opcodes.INVOKEINTERFACE : Opcodes.INVOKEVIRTUAL,
          Type.getInternalName(owner),
          method.getName(),
          Type.getMethodDescriptor(method),
          owner.isInterface());
      code.returnValue();
      code.endMethod();
      types.add(type);
    }
    Map<Method, MethodHandle> handles = new HashMap<>();
    if (!methods.isEmpty()) {
      byte[] bytes = writer.toByteArray();
      Class<?> calls = new JdkCalls(parent).defineClass(NAME, bytes, 0, bytes.length);
      try {
        for (int i = 0; i < methods.size(); i++) {
          Method method = methods.get(i);
          handles.put(
              method,
              MethodCall.spread(
                  MethodHandles.publicLookup().findStatic(calls, method.getName(), types.get(i))));
        }
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException(e);
      }
    }
    return handles;
  }
}
