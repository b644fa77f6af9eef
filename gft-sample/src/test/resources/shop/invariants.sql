-- invariant: only gold customers have featured orders
select o.id as order_id, o.customer_id, o.product_id
from orders o join customer c on c.id = o.customer_id join product p on p.id = o.product_id
where o.live and p.featured and not c.gold;

-- invariant: a customer is gold while they have five live orders
select c.id, c.gold from customer c
where c.gold <> ((select count(*) from orders o where o.customer_id = c.id and o.live) >= 5);
