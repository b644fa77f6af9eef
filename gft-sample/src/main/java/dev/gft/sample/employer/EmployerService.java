package dev.gft.sample.employer;

import dev.gft.sample.Database;
import java.util.NoSuchElementException;
import javax.sql.DataSource;

/** Copies companies from {@code source_company} to {@code target_company}. */
public class EmployerService {
    private record Movements(int admitted, int layoff) {}

    private final Database database;
    private final Registry registry;

    public EmployerService(DataSource dataSource) {
        this(dataSource, cnpj -> {});
    }

    public EmployerService(DataSource dataSource, Registry registry) {
        this.database = new Database(dataSource);
        this.registry = registry;
    }

    /** Consolidates one company, and returns its CNPJ with the check digits. */
    public String consolidate(String cnpjNoVd) {
        String cnpj = withCheckDigit(withCheckDigit(cnpjNoVd));
        database.transaction(transaction -> {
            Movements movements = transaction
                    .query(
                            "select admitted, layoff from source_company where cnpj_no_vd = ?",
                            row -> new Movements(row.getInt(1), row.getInt(2)),
                            cnpjNoVd)
                    .stream()
                    .findFirst()
                    .orElseThrow(() -> new NoSuchElementException("No company " + cnpjNoVd));
            transaction.update("delete from target_company where cnpj_vd = ?", cnpj);
            return transaction.update(
                    "insert into target_company (cnpj_vd, employee_balance) values (?, ?)",
                    cnpj,
                    balance(movements.admitted(), movements.layoff()));
        });
        registry.announce(cnpj);
        return cnpj;
    }

    public void consolidateAll() {
        database.transaction(transaction ->
                        transaction.query("select cnpj_no_vd from source_company", row -> row.getString(1)))
                .forEach(this::consolidate);
    }

    protected int balance(int admitted, int layoff) {
        return layoff > admitted ? 0 : admitted - layoff;
    }

    private static String withCheckDigit(String digits) {
        int sum = 0;
        int weight = 2;
        for (int i = digits.length() - 1; i >= 0; i--) {
            sum += (digits.charAt(i) - '0') * weight;
            weight = weight == 9 ? 2 : weight + 1;
        }
        return digits + (sum % 11 < 2 ? 0 : 11 - sum % 11);
    }
}
