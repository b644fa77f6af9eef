-- invariant: an assigned incident has an agent
select id from incident where state = 'Assigned' and agent_id is null;
