package dev.gft.junit;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gft.ExecutionContext;
import dev.gft.Jpa;
import dev.gft.ScenarioFactory;
import dev.gft.standalone.Scenario;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import java.io.Serializable;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.hibernate.SessionFactory;
import org.hibernate.annotations.Cache;
import org.hibernate.annotations.CacheConcurrencyStrategy;
import org.hibernate.boot.spi.SessionFactoryOptions;
import org.hibernate.cache.cfg.spi.DomainDataRegionBuildingContext;
import org.hibernate.cache.cfg.spi.DomainDataRegionConfig;
import org.hibernate.cache.spi.support.DomainDataStorageAccess;
import org.hibernate.cache.spi.support.RegionFactoryTemplate;
import org.hibernate.cache.spi.support.StorageAccess;
import org.hibernate.cfg.Configuration;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.junit.jupiter.api.Test;

class JpaTest {
    /** A second-level cache in maps. */
    public static class Maps extends RegionFactoryTemplate {
        record Region(Map<Object, Object> map) implements DomainDataStorageAccess {
            @Override
            public Object getFromCache(Object key, SharedSessionContractImplementor session) {
                return map.get(key);
            }

            @Override
            public void putIntoCache(Object key, Object value, SharedSessionContractImplementor session) {
                map.put(key, value);
            }

            @Override
            public boolean contains(Object key) {
                return map.containsKey(key);
            }

            @Override
            public void evictData() {
                map.clear();
            }

            @Override
            public void evictData(Object key) {
                map.remove(key);
            }

            @Override
            public void release() {}
        }

        @Override
        protected void prepareForUse(SessionFactoryOptions options, Map<String, Object> settings) {}

        @Override
        protected void releaseFromUse() {}

        @Override
        protected DomainDataStorageAccess createDomainDataStorageAccess(
                DomainDataRegionConfig config, DomainDataRegionBuildingContext context) {
            return new Region(new ConcurrentHashMap<>());
        }

        @Override
        protected StorageAccess createQueryResultsRegionStorageAccess(String name, SessionFactoryImplementor factory) {
            return new Region(new ConcurrentHashMap<>());
        }

        @Override
        protected StorageAccess createTimestampsRegionStorageAccess(String name, SessionFactoryImplementor factory) {
            return new Region(new ConcurrentHashMap<>());
        }
    }

    @Entity(name = "Post")
    static class Post {
        @Id
        int id;

        @ElementCollection
        @Cache(usage = CacheConcurrencyStrategy.NONSTRICT_READ_WRITE)
        Set<String> tags = new HashSet<>();
    }

    static class PageKey implements Serializable {
        Long id;
        int book;
    }

    @Entity(name = "Page")
    @IdClass(PageKey.class)
    static class Page {
        @Id
        @GeneratedValue
        Long id;

        @Id
        int book;
    }

    static class Blog extends ScenarioFactory {
        @Override
        public void migrate(DataSource database) {
            hibernate(database, "create").close();
        }

        @Override
        public void build(ExecutionContext context) {
            context.sql().update("insert into Post values (1)");
        }
    }

    private static SessionFactory hibernate(DataSource database, String schemaAction) {
        Logger.getLogger("org.hibernate").setLevel(Level.SEVERE);
        Configuration configuration = new Configuration()
                .addAnnotatedClass(Post.class)
                .addAnnotatedClass(Page.class)
                .setProperty("hibernate.hbm2ddl.auto", schemaAction)
                .setProperty("hibernate.cache.region.factory_class", Maps.class.getName());
        configuration.getProperties().put("jakarta.persistence.nonJtaDataSource", database);
        return configuration.buildSessionFactory();
    }

    @Test
    void cachedCollectionsAndTheBlockOfACompositeIdAreForgotten() {
        Scenario.of().withFactory(Blog.class).run(context -> {
            try (SessionFactory factory = hibernate(context.dataSource(), "none")) {
                Supplier<Set<String>> tags =
                        () -> factory.fromTransaction(session -> Set.copyOf(session.find(Post.class, 1).tags));
                Supplier<Long> nextId = () -> factory.fromTransaction(session -> {
                    Page page = new Page();
                    session.persist(page);
                    return page.id;
                });
                context.sql().update("insert into Post_tags (Post_id, tags) values (1, 'new')");
                assertEquals(Set.of("new"), tags.get());
                assertEquals(1, nextId.get());

                context.reset();
                assertEquals(Set.of("new"), tags.get(), "the cache is stale");
                Jpa.reset(factory);

                assertEquals(Set.of(), tags.get());
                assertEquals(1, nextId.get());
            }
        });
    }

    @Test
    void anythingButAnEntityManagerFactoryIsRefused() {
        assertThatThrownBy(() -> Jpa.reset("text")).hasMessageContaining("Pass an EntityManagerFactory");
    }
}
