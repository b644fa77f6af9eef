package dev.gft.sample.incident;

import dev.gft.model.ModelDriver;
import dev.gft.model.Task;
import java.util.HashMap;
import java.util.Map;

record IncidentDriver(Incidents incidents) implements ModelDriver<Long> {
    @Override
    public Long create(Task task) {
        Map<String, Object> form = task.attributes();
        return incidents.report((String) form.get("Title"), (Integer) form.get("Priority"), (Long) form.get("Folder"));
    }

    @Override
    public void perform(Long id, Task task) {
        Map<String, Object> form = task.attributes();
        switch (task.name()) {
            case "Edit" -> incidents.edit(id, (String) form.get("Title"), (Integer) form.get("Priority"));
            case "Assign" -> incidents.assign(id, (Integer) form.get("Agent"));
            case "Resolve" -> incidents.resolve(id, task.nextState().equals("Resolved"));
            case "Reopen" -> incidents.reopen(id);
            default -> incidents.close(id);
        }
    }

    @Override
    public String stateOf(Long id) {
        return incidents.find(id).state();
    }

    @Override
    public Map<String, Object> attributesOf(Long id) {
        Incidents.Incident incident = incidents.find(id);
        Map<String, Object> shown = new HashMap<>(Map.of("Title", incident.title(), "Folder", incident.folder()));
        shown.put("Priority", incident.priority());
        return shown;
    }

    @Override
    public boolean isRefusal(Exception thrown) {
        return thrown instanceof Refused;
    }
}
