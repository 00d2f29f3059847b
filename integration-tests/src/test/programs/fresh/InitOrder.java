// expect: pass
import java.lang.invoke.*;
import java.util.*;

/** Prints the order in which classes initialize, which must be a plain JVM's in every run. */
public class InitOrder {
  static int say(String what) { System.out.println(what); return what.length(); }

  interface Plain { int P = say("Plain"); long[] CELLS = new long[1]; }
  interface WithDefault { int D = say("WithDefault"); default void method() { } }
  static class Base { static int base = say("Base"); static final int CONSTANT = 3; static int untouched; }
  static class Derived extends Base implements Plain, WithDefault { static { say("Derived"); } Derived(int argument) { } }
  static class Named { static { say("Named"); } }
  static class Unnamed { static { say("Unnamed"); } }
  static class Reflected { public static final Object FIELD = say("Reflected"); }
  static class Handled { static int field = say("Handled"); }
  static class Invoked { static { say("Invoked"); } static void method() { } }
  static class Ping { static int value = Pong.value + say("Ping"); }
  static class Pong { static int value = Ping.value + say("Pong"); }
  static class Broken { static int value = 1 / (say("Broken") - 6); }
  enum Stateful { ONE { }, TWO; int uses; Stateful() { say(name()); } }
  enum Simple { A, B }
  @java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME) @interface Marked { Stateful value(); }
  @Marked(Stateful.TWO) static class Annotated { }

  public static void main(String[] args) throws Throwable {
    say("constant " + Derived.CONSTANT);
    say("inherited " + Derived.base + Base.untouched++);
    new Derived(say("argument"));
    say("cells " + Derived.CELLS[0]++ + Plain.P);
    Class.forName("InitOrder$Unnamed", false, InitOrder.class.getClassLoader());
    Class.forName("InitOrder$Named");
    java.lang.reflect.Field field = Reflected.class.getField("FIELD");
    say(field.getModifiers() + " " + field.get(null));
    say("handle " + (int) MethodHandles.lookup().findStaticVarHandle(Handled.class, "field", int.class).getAndAdd(1));
    Runnable reference = Invoked::method;
    say("referred");
    reference.run();
    say("cycle " + Ping.value + Pong.value);
    for (int i = 0; i < 2; i++) {
      try { say("" + Broken.value); } catch (LinkageError e) { say(e.getClass().getName()); }
    }
    say("enum " + Enum.valueOf(Stateful.class, "TWO").uses++ + EnumSet.allOf(Stateful.class).contains(Stateful.ONE));
    say("annotation " + (Annotated.class.getAnnotation(Marked.class).value() == Stateful.TWO));
    switch (Stateful.TWO) { case TWO -> say("switch " + Simple.valueOf("B")); default -> say("wrong"); }
    say("map " + new EnumMap<>(Map.of(Stateful.ONE, 1)).keySet().iterator().next().equals(Stateful.ONE));
  }
}
