create table agent (id int primary key, name varchar(40) not null);
create table folder (id bigint primary key, name varchar(40) not null, state varchar(10) not null);
create table incident (
    id        bigint primary key,
    state     varchar(10) not null,
    title     varchar(80) not null,
    priority  int,
    folder_id bigint not null,
    agent_id  int,
    foreign key (folder_id) references folder (id),
    foreign key (agent_id) references agent (id)
);
