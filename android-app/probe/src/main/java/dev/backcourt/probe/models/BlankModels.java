package dev.backcourt.probe.models;

import dev.backcourt.probe.Call;
import dev.backcourt.probe.Probe;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;

/**
 * Looks in a converter's result for a model that has a minifier's field names and was left blank. The harness knows
 * whether the reply had data for it. It runs none of the app's code, and tells of names only.
 */
public final class BlankModels {
  private static final int MAX_DEPTH = 6;
  private static final int MAX_MODELS = 24;

  private final Call call;
  /** The keys that lead to the value in hand. A list adds none. */
  private final List<String> path = new ArrayList<>();

  private int modelsLeft = MAX_MODELS;

  private BlankModels(Call call) {
    this.call = call;
  }

  public static void findIn(Object result, Call call) {
    try {
      new BlankModels(call).visit(result, 0);
    } catch (LinkageError unreadable) {
      // A field's type is missing from the app, so no library has bound this class either.
    } catch (Throwable fault) {
      Probe.report(fault);
    }
  }

  private void visit(Object value, int depth) throws IllegalAccessException {
    if (value == null || depth > MAX_DEPTH || modelsLeft == 0) return;
    if (value instanceof Object[] || isPlatformCollection(value)) {
      visit(firstOf(value), depth + 1);
      return;
    }
    Model model = Model.of(value.getClass());
    if (model == null) return;
    modelsLeft--;
    int blanks = 0;
    for (int i = 0; i < model.fields.size(); i++) {
      Object held = model.fields.get(i).get(value);
      if (model.hasOnlyShortNames && isBlank(held)) blanks++;
      path.add(model.keys.get(i));
      visit(held, depth + 1);
      path.remove(path.size() - 1);
    }
    // The rest may hold what the constructor put there.
    if (!model.hasOnlyShortNames || 2 * blanks < model.fields.size()) return;
    call.event("blank-model")
        .put("model", value.getClass().getName())
        .put("renamed", Model.hasShortName(value.getClass()))
        .put("fields", model.keys.toArray(new String[0]))
        .put("path", path.toArray(new String[0]))
        .emit();
  }

  /** A nested class, such as an unmodifiable view, may pass the call on to one of the app's. */
  private static boolean isPlatformCollection(Object value) {
    return value instanceof Collection && Model.isPlatform(value.getClass()) && value.getClass().getName().indexOf('$') < 0;
  }

  private static Object firstOf(Object list) {
    if (list instanceof Object[]) return ((Object[]) list).length > 0 ? ((Object[]) list)[0] : null;
    Iterator<?> items = ((Collection<?>) list).iterator();
    return items.hasNext() ? items.next() : null;
  }

  private static boolean isBlank(Object value) {
    if (value == null || Boolean.FALSE.equals(value) || "".equals(value)) return true;
    if (value instanceof Number) return Model.isPlatform(value.getClass()) && ((Number) value).doubleValue() == 0;
    // Only a constructor makes any other kind of collection, such as Kotlin's empty list.
    return value instanceof Collection && (!isPlatformCollection(value) || firstOf(value) == null);
  }
}
