package dev.gft.sample.incident;

import dev.gft.model.ModelDriver;
import dev.gft.model.Task;
import java.util.Map;

record FolderDriver(Folders folders) implements ModelDriver<Long> {
    @Override
    public Long create(Task task) {
        return task.name().equals("Copy")
                ? folders.copy((Long) task.attributes().get("Original"))
                : folders.create((String) task.attributes().get("Name"));
    }

    @Override
    public void perform(Long id, Task task) {
        if (task.name().equals("Archive")) {
            folders.archive(id);
        } else {
            folders.restore(id);
        }
    }

    @Override
    public String stateOf(Long id) {
        return folders.stateOf(id);
    }

    @Override
    public Map<String, Object> attributesOf(Long id) {
        return Map.of("Name", folders.nameOf(id));
    }
}
