// expect: pass
/** The race on the field is a sound idiom, and what the final field leads to is no race at all. */
public class PublishesAFrozenTable {
  static final class Table {
    final int[] cells = new int[1];

    Table() {
      cells[0] = 1;
    }
  }

  static Table table;

  static void publish() {
    table = new Table();
  }

  public static void main(String[] args) throws Exception {
    new Thread(PublishesAFrozenTable::publish).start();
    Thread.sleep(1000);
    Table seen = table;
    assert seen == null || seen.cells[0] == 1;
  }
}
