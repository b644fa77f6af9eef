-- invariant: every booking has an account
select id, account_id from booking where account_id not in (select id from account)

-- invariant: no account is deep in debt
select id from account where balance < -100;
