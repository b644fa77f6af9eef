package dev.gft.sample.employer;

import static org.mockito.ArgumentMatchers.anyInt;
import static org.mockito.Mockito.doAnswer;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.spy;

import dev.gft.ExecutionContext;
import dev.gft.ScenarioFactory;
import dev.gft.sample.Faults;

/** Gives every test a new service with a mocked registry. */
class EmployerFactory extends ScenarioFactory {
    @Override
    public void prepare(ExecutionContext context) {
        Registry registry = mock(Registry.class);
        EmployerService service = new EmployerService(context.dataSource(), registry);
        if (Faults.NEGATIVE_BALANCE.isInjected()) {
            service = spy(service);
            doAnswer(call -> call.<Integer>getArgument(0) - call.<Integer>getArgument(1))
                    .when(service)
                    .balance(anyInt(), anyInt());
        }
        context.put(Registry.class, registry);
        context.put(EmployerService.class, service);
    }
}
