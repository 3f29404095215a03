package dev.tipjar.agent.disclosure;

import dev.tipjar.agent.disclosure.Expression.Absent;
import dev.tipjar.agent.disclosure.Expression.Argument;
import dev.tipjar.agent.disclosure.Expression.Literal;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** An annotated method of a loaded class, which evaluates its expressions. For any thread. */
final class Site {

  private final Class<?> owner;
  private final Declaration declaration;
  private final Map<String, FieldReader> fields = new ConcurrentHashMap<>();

  /** Set once a field proves unusable, which no later call can mend. */
  private volatile boolean broken;

  Site(Class<?> owner, Declaration declaration) {
    this.owner = owner;
    this.declaration = declaration;
  }

  /** What a call discloses, or null if that is nothing. {@code self} is null in static methods. */
  @Nullable Reads evaluate(@Nullable Object self, Object[] arguments, Warnings warnings) {
    if (broken) {
      return null;
    }
    try {
      boolean wholeFiles = declaration.lengths() instanceof Absent;
      Object files = valueOf(declaration.files(), null, self, arguments);
      Object offsets = valueOf(declaration.offsets(), 0L, self, arguments);
      Object lengths = valueOf(declaration.lengths(), null, self, arguments);
      Object passes = valueOf(declaration.passes(), 1L, self, arguments);
      if (files == null || offsets == null || (lengths == null && !wholeFiles) || passes == null) {
        return null;
      }
      Reads reads = new Reads(files, offsets, lengths, passes);
      return reads.count() == 0 || reads.passes() == 0 ? null : reads;
    } catch (MalformedException e) {
      warnings.ignored(owner.getName(), declaration.method(), e.reason());
      return null;
    }
  }

  private @Nullable Object valueOf(
      Expression expression, @Nullable Object ifAbsent, @Nullable Object self, Object[] arguments)
      throws MalformedException {
    if (expression instanceof Absent) {
      return ifAbsent;
    }
    if (expression instanceof Literal literal) {
      return literal.value();
    }
    if (expression instanceof Argument argument) {
      return arguments[argument.index()];
    }
    try {
      return field(expression.text()).read(self);
    } catch (MalformedException e) {
      broken = true;
      throw e;
    }
  }

  private FieldReader field(String name) throws MalformedException {
    FieldReader field = fields.get(name);
    if (field == null) {
      field = FieldReader.find(owner, name);
      fields.put(name, field);
    }
    return field;
  }
}
