-- invariant: savings are never overdrawn
select id, balance from account where kind = 'SAVINGS' and balance < 0;
