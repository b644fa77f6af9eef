package dev.gft.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;
import org.junit.jupiter.api.Test;

class HibernateCoverageTest {
    @Entity(name = "Owner")
    static class OwnerEntity {
        @Id
        int id;

        String name;
    }

    @Entity(name = "Account")
    static class AccountEntity {
        @Id
        int id;

        @ManyToOne
        @JoinColumn(name = "owner_id")
        OwnerEntity owner;

        BigDecimal balance;
    }

    static class Queries extends Bank.Mixed {
        @Test
        void rich() {
            Configuration configuration =
                    new Configuration().addAnnotatedClass(OwnerEntity.class).addAnnotatedClass(AccountEntity.class);
            configuration.getProperties().put("jakarta.persistence.nonJtaDataSource", dataSource());
            try (SessionFactory factory = configuration.buildSessionFactory()) {
                assertEquals(
                        List.of(2),
                        factory.fromTransaction(session -> session.createQuery(
                                        "select a.id from Account a left join a.owner o where a.balance > :least or o.name like :name order by a.id",
                                        Integer.class)
                                .setParameter("least", 1000)
                                .setParameter("name", "A%")
                                .setMaxResults(1)
                                .list()));
            }
        }
    }

    @Test
    void theSqlThatHibernateWritesIsMeasuredAndAThresholdFailsTheRun() {
        Logger.getLogger("org.hibernate").setLevel(Level.WARNING);
        Ran ran = Ran.with(Map.of("gft.coverage", "true"), Queries.class).green(1);

        assertThat(ran.out)
                .containsPattern("no row has \\w+\\.balance > \\? true")
                .contains("no row is unmatched in LEFT JOIN Owner")
                .doesNotContain("not analysed");
        assertThat(Ran.with(Map.of("gft.minCoverage", "90"), Queries.class).verdict)
                .hasMessageContaining("gft.minCoverage asks for 90%");
        Ran.with(Map.of("gft.minCoverage", "50"), Queries.class).green(1);
    }
}
