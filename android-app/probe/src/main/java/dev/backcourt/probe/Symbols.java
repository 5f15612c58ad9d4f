package dev.backcourt.probe;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the weaver found of one copy of a client, whatever a minifier called it. SymbolTable.kt writes the table. */
public final class Symbols {
  private static final String TABLE = "dev.backcourt.probe.Resolved";

  private final Map<String, String> values = new HashMap<>();

  private Symbols(String[] entries) {
    for (int i = 1; i + 1 < entries.length; i += 2) values.put(entries[i], entries[i + 1]);
  }

  /** One for each copy that is hooked. An app that the first release wove has no table. */
  public static List<Symbols> of(String client) {
    List<Symbols> copies = new ArrayList<>();
    try {
      for (String line : ((String) Class.forName(TABLE).getField("SYMBOLS").get(null)).split("\n")) {
        String[] entries = line.split("\t");
        if (entries[0].equals(client)) copies.add(new Symbols(entries));
      }
    } catch (ReflectiveOperationException noTable) {
      // Then nothing was resolved.
    }
    return copies;
  }

  public boolean has(String name) {
    return values.containsKey(name);
  }

  /** Null if the weaver found none. */
  public String text(String name) {
    return values.get(name);
  }

  /** Null if the weaver found none. */
  public Class<?> type(String name) throws ClassNotFoundException {
    return has(name) ? load(values.get(name)) : null;
  }

  /** Null if the weaver found none. */
  public Field field(String name) throws ReflectiveOperationException {
    if (!has(name)) return null;
    String[] parts = values.get(name).split(" ");
    return Fields.resolved(load(parts[0]), parts[1], parts[2]);
  }

  /** Runs none of the class's code. */
  public static Class<?> load(String name) throws ClassNotFoundException {
    return Class.forName(name, false, Symbols.class.getClassLoader());
  }
}
