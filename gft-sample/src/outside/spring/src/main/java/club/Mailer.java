package club;

public interface Mailer {
    void farewell(String name);
}
