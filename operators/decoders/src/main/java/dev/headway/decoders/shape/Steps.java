package dev.headway.decoders.shape;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.concurrent.ConcurrentHashMap;

/** Finds the steps on the class path, once for each kind. */
final class Steps {
    private static final Map<Class<?>, List<? extends Step>> FOUND = new ConcurrentHashMap<>();

    private Steps() {}

    static <T extends Step> List<T> all(Class<T> kind) {
        return FOUND.computeIfAbsent(kind, key -> load(kind)).stream()
                .map(kind::cast)
                .toList();
    }

    private static <T extends Step> List<T> load(Class<T> kind) {
        return ServiceLoader.load(kind, kind.getClassLoader()).stream()
                .map(ServiceLoader.Provider::get)
                .sorted(Comparator.comparing(Step::name))
                .toList();
    }
}
