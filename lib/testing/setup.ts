import '../features/server';
