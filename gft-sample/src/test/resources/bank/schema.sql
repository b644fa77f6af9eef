create table person (id bigint primary key, name varchar(40) not null, birth_year int not null check (birth_year between 1900 and 2031));
create table account (
    id       bigint primary key,
    owner_id bigint not null,
    kind     varchar(10) not null check (kind in ('SAVINGS', 'CHECKING')),
    currency char(3) not null check (currency in ('CHF', 'EUR', 'USD')),
    balance  decimal(12, 2) not null check (balance between -5000 and 1000000),
    foreign key (owner_id) references person (id)
);
create table present (person_id bigint, given_in int, primary key (person_id, given_in), foreign key (person_id) references person (id));
