create table customer (id bigint primary key, name varchar(40) not null, gold boolean not null);
create table product (id bigint primary key, featured boolean not null, price int not null);
create table orders (
    id          bigint primary key,
    customer_id bigint not null,
    product_id  bigint not null,
    live        boolean not null,
    foreign key (customer_id) references customer (id),
    foreign key (product_id) references product (id)
);
