package dev.tipjar.inference.speculation.decode;

import java.lang.reflect.Method;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;

/**
 * Recovers the code of lambda objects that the application has made. Their classes are hidden and
 * have no class file, but their constant pool names the method they forward to. That identifies the
 * {@code invokedynamic} site in the defining class, from which an equivalent class is spun.
 *
 * <p>The captured fields are taken from the pool too. Reflecting on them would ask the
 * application's class loader for their types.
 */
final class ExistingLambdas {
  private ExistingLambdas() {}

  static byte @Nullable [] classFile(ClassTable table, Class<?> hidden) {
    int hostEnd = hidden.getName().lastIndexOf("$$Lambda");
    Class<?> host =
        hostEnd < 0
            ? null
            : table.find(hidden.getClassLoader(), hidden.getName().substring(0, hostEnd));
    if (host == null) {
      return null;
    }
    // The host's code has run, or there would be no lambda.
    table.of(host).markLinked();
    ClassFile hostFile = table.of(host).file();
    if (hostFile == null) {
      return null;
    }
    try {
      Set<String> members = membersUsedBy(hidden);
      DynamicSite best = null;
      for (DynamicSite site : hostFile.dynamicSites()) {
        // Boxing calls are in the pool too, so a reference such as Long::valueOf is the last
        // choice.
        if (site.isLambda() && fits(site, hidden, members) && (best == null || isBoxing(best))) {
          best = site;
        }
      }
      return best == null ? null : LambdaSpinner.spin(best);
    } catch (ReflectiveOperationException | LinkageError unreadable) {
      return null;
    }
  }

  private static boolean isBoxing(DynamicSite site) {
    Handle target = LambdaSpinner.implementation(site);
    return target.getOwner().startsWith("java/lang/")
        && (target.getName().equals("valueOf")
            || target.getName().endsWith("Value")
            || target.getOwner().equals(Spinner.OBJECT));
  }

  private static boolean fits(DynamicSite site, Class<?> hidden, Set<String> members) {
    Handle target = LambdaSpinner.implementation(site);
    if (!members.contains(target.getOwner() + "." + target.getName() + target.getDesc())
        || !Type.getReturnType(site.descriptor())
            .getClassName()
            .equals(hidden.getInterfaces()[0].getName())) {
      return false;
    }
    Type[] captured = Type.getArgumentTypes(site.descriptor());
    for (int i = 0; i < captured.length; i++) {
      if (!members.contains(LambdaSpinner.fieldName(i) + ":" + captured[i].getDescriptor())) {
        return false;
      }
    }
    return !members.contains(LambdaSpinner.fieldName(captured.length));
  }

  /** Lists each method as owner.name(descriptor), and each field as name and as name:descriptor. */
  private static Set<String> membersUsedBy(Class<?> hidden) throws ReflectiveOperationException {
    Object pool = JdkAccess.method(Class.class, "getConstantPool").invoke(hidden);
    Method tagAt = JdkAccess.method(pool.getClass(), "getTagAt", int.class);
    Method memberAt = JdkAccess.method(pool.getClass(), "getMemberRefInfoAt", int.class);
    Set<String> members = new HashSet<>();
    int size = (Integer) JdkAccess.method(pool.getClass(), "getSize").invoke(pool);
    for (int index = 1; index < size; index++) {
      String tag = tagAt.invoke(pool, index).toString();
      if (tag.endsWith("METHODREF")) {
        String[] method = (String[]) memberAt.invoke(pool, index);
        members.add(method[0] + "." + method[1] + method[2]);
      } else if (tag.equals("FIELDREF")) {
        String[] field = (String[]) memberAt.invoke(pool, index);
        members.add(field[1]);
        members.add(field[1] + ":" + field[2]);
      }
    }
    return members;
  }
}
