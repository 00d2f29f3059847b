// expect: pass
// with: memory=weak
import java.util.*;
import java.util.function.*;

/** Each object is published through a race, and all that its final fields lead to is seen whole. */
public class FinalFieldsHold {
  static class Box { int value; Box next; }
  record Holder(Box box, int[] numbers) { }

  static Holder holder;
  static List<Box> list;
  static IntSupplier lambda;
  static final Holder[] SLOTS = new Holder[1], COPIED = new Holder[1];
  static final Map<String, Holder> MAP = new HashMap<>(Map.of("key", new Holder(box(), new int[] {1})));

  static Box box() {
    Box box = new Box();
    box.next = new Box();
    box.next.value = 1;
    return box;
  }

  static Holder make() {
    int[] numbers = new int[1];
    numbers[0] = 1;
    return new Holder(box(), numbers);
  }

  static void check(Holder seen) { assert seen == null || seen.box.next.value == 1 && seen.numbers[0] == 1; }

  public static void main(String[] args) {
    int way = new Random().nextInt(6);
    new Thread(() -> {
      Box captured = box();
      switch (way) {
        case 0 -> holder = make();
        case 1 -> list = List.of(box());
        case 2 -> lambda = () -> captured.next.value;
        case 3 -> SLOTS[0] = make();
        case 4 -> System.arraycopy(new Holder[] {make()}, 0, COPIED, 0, 1);
        default -> MAP.put("key", make());
      }
    }).start();
    Thread.yield();
    List<Box> boxes = list;
    IntSupplier supplier = lambda;
    check(holder);
    assert boxes == null || boxes.get(0).next.value == 1;
    assert supplier == null || supplier.getAsInt() == 1;
    check(SLOTS.clone()[0]);
    check(COPIED[0]);
    check(MAP.get("key"));
  }
}
